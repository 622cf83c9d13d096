"""What the files of one docket say to each other: the model's results, and the figures that quote them."""

from decimal import Decimal
from typing import NamedTuple

from .figure import Figure, Source, show
from .history import source_at


class Result(NamedTuple):
    """A figure that a rate model starts from or arrives at, by what it is."""

    topic: str
    """A key of the spellings under `quoted_topics`."""
    measure: str
    """In words: "rider", "claim", "total bill"."""
    side: str | None
    """`current`, `proposed` or `approved`; or the `change` or `percent` between the first two."""
    rate_class: str | None
    account: str | None
    value: Decimal
    slack: Decimal
    places: int
    percent: bool
    place: str
    doubt: str | None = None
    recomputed: Decimal | None = None
    """Where a finding says that it should be something else."""
    kwh: Decimal | None = None
    non_rpp: bool | None = None
    """Of a bill's customer."""
    document_id: str = ""

    @property
    def source(self) -> Source:
        return source_at(self.place)

    @property
    def name(self) -> str:
        lead = {"change": "change in the", "percent": "percent change in the"}.get(self.side or "", self.side)
        return " ".join(filter(None, (lead, self.measure, self.account and f"of account {self.account}")))

    @property
    def figure(self) -> Figure:
        text = show(self.value, self.places)
        return Figure(text, self.value, self.places, self.source, self.percent, self.doubt)


class Quotation(NamedTuple):
    """A `Quoted` figure, as the warehouse holds it."""

    document_id: str
    voice: str
    series: str | None
    """The same for the figures of one column."""
    label: str
    heading: str
    topics: list[str]
    side: str | None
    rate_class: str | None
    account: str | None
    is_total: bool
    levels: list[Decimal]
    non_rpp: bool | None
    sign: str
    definite: bool
    value: Decimal
    places: int
    percent: bool
    printed: str
    place: str
    doubt: str | None

    @property
    def source(self) -> Source:
        return source_at(self.place)

    @property
    def figure(self) -> Figure:
        return Figure(self.printed, self.value, self.places, self.source, self.percent, self.doubt)


class Portion(NamedTuple):
    """One class's part of one balance."""

    account: str | None
    """None for shared tax, which is in no account."""
    allocated: Figure | None
    claim: Figure | None = None
    principal: Figure | None = None
    interest: Figure | None = None
    set_aside: Figure | None = None
    """For customers who changed between Class A and Class B."""


class TracedRider(NamedTuple):
    rider: str
    """`deferral`, `non_wmp`, `global_adjustment`, `capacity` or `tax`."""
    rate_class: str
    rate: Figure
    amount: Figure | None
    units: Figure | None
    billed_on: str
    months: Figure | None
    portions: list[Portion]
