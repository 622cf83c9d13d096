"""What the checks across filings read from the warehouse, and what they give back to it."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple

import orjson

from .comparison import SecondReader
from .conditions import split
from .dates import DATE
from .figure import Figure, Source, show

_NOT_WORDING = re.compile(rf"(?:(?:effective|in effect) )?(?:until|through|to) {DATE}|\W", re.I)


def to_json(value: object) -> str:
    return orjson.dumps(value).decode()


def source_at(place: str) -> Source:
    parts = orjson.loads(place)
    return Source(**parts | {"box": tuple(parts["box"]) if "box" in parts else None})


def place_of(source: Source) -> str:
    box = source.box and [round(float(edge), 1) for edge in source.box]
    place = {name: part for name, part in zip(Source._fields, (*source[:-1], box), strict=True) if part is not None}
    return to_json(place)


class Document(NamedTuple):
    """As the document itself has it."""

    document_id: str
    path: str
    ldc: str | None
    docket: str | None
    licence: str | None
    effective_on: date | None
    dated: date | None
    status: str = "loaded"
    overwritten_by: str | None = None

    @property
    def is_partial(self) -> bool:
        return self.status == "partial"


class Arrival(NamedTuple):
    """A path was found to hold this document, and not the one that it held before."""

    path: str
    document_id: str
    turn: int


class Identity(NamedTuple):
    document_id: str
    ldc: str | None
    filing_id: str
    successor: str | None
    zone: str | None
    """The rate zone of tariffs that name none: the one in the distributor's name, or the one that it became."""
    family: str
    """Documents are compared only within a family: a distributor and those that merged into it."""


class Rate(NamedTuple):
    """A row of `rates`."""

    document_id: str
    tariff: str
    rate_zone: str | None
    docket: str | None
    effective_on: date | None
    implemented_on: date | None
    rate_class: str | None
    class_key: str | None
    description: str
    charge_key: str
    charge_name: str
    unit: str | None
    per_30_days: bool
    rate: Decimal | None
    places: int | None
    ends_on: date | None
    applies_to: str
    doubt: str | None
    place: str
    credit: Decimal | None = None

    @property
    def key(self) -> str:
        return self.charge_key

    @property
    def conditions(self) -> tuple[str, ...]:
        return split(self.applies_to)

    @property
    def source(self) -> Source:
        return source_at(self.place)

    @property
    def wording(self) -> str:
        """Its label without its end date, which is what a rider keeps if it is redated."""
        return _NOT_WORDING.sub("", self.description).lower()

    @property
    def value(self) -> Decimal:
        """For a line that is known to be priced."""
        assert self.rate is not None
        return self.rate

    @property
    def shown(self) -> str:
        return show(self.value, self.places or 0)

    @property
    def figure(self) -> Figure:
        return Figure(self.shown, self.value, self.places or 0, self.source, doubt=self.doubt)


class Flag(NamedTuple):
    """A figure that its own document shows to be wrong."""

    document_id: str
    check_id: str
    severity: str
    rate_class: str | None
    filed: Decimal | None
    source: str
    cause: str


class Sample(NamedTuple):
    """The customer of a document's sample bill."""

    kwh: Decimal | None
    kw: Decimal | None
    loss_factor: Decimal | None


@dataclass(slots=True)
class Evidence:
    """What the checks within each document found."""

    documents: Mapping[str, Document]
    flags: Mapping[str, Sequence[Flag]] = field(default_factory=dict)
    derived: frozenset[tuple[str, str | None, Decimal]] = frozenset()
    """The document, class and value of each rate that a rate model works out."""
    samples: Mapping[tuple[str, str | None], Sample] = field(default_factory=dict)
    second_reader: Callable[[str], SecondReader] | None = None
    """For a document's id."""
    confirmed: frozenset[tuple[str, str]] = frozenset()
    """The document and the source of each figure that a reviewer vouches for."""


class Conflict(NamedTuple):
    """A printing of a rate that another file contradicts, with nothing to say which is right."""

    document_id: str
    tariff: str
    source: str
    charge_name: str
    conflict: str


class Unconfirmed(NamedTuple):
    """A figure that stands for a parameter whose value on its day is not known."""

    document_id: str
    family: str
    parameter: str
    effective_on: date
    item: str
    value: Decimal
    places: int
    percent: bool
    place: str
    is_final: bool
    last_value: Decimal | None
    last_day: date | None

    @property
    def amount(self) -> Decimal:
        """In the parameter's unit."""
        return self.value / 100 if self.percent else self.value


class FeedRow(NamedTuple):
    document_id: str
    name: str
    """Of the distributor and its zone, as the feed has it."""
    rate_class: str
    year: int
    figures: dict[str, tuple[Decimal, int]]
    """By tag: the value and its line."""


class Implied(NamedTuple):
    """A row of `implied_adjustments`."""

    document_id: str
    territory: str
    tariff: str
    effective_on: date | None
    previous_on: date | None
    rate_class: str | None
    class_key: str | None
    component: str
    adjustment: Decimal | None
    low: Decimal | None
    high: Decimal | None
    prevailing: Decimal | None


class ClassPrinting(NamedTuple):
    """One class of one tariff in one document."""

    document_id: str
    tariff: str
    rate_zone: str | None
    effective_on: date | None
    rate_class: str | None
    territory: str
    class_id: str | None
    superseded: bool
    chosen: bool
    """Of all the copies of this class's rates, it is the one to use."""
