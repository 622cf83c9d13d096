"""A tariff of rates and charges, as one place in a document prints it."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Literal

from .figure import Figure, Source

TariffKind = Literal["current", "proposed", "approved"]


@dataclass(eq=False, slots=True)
class Charge:
    """One line of a tariff."""

    rate_class: str | None
    description: str
    key: str
    unit: str | None
    rate: Figure | None
    source: Source
    terms: str | None = None
    """What stands in place of a rate: "no charge", "Time & Materials". Or what is added to it: "plus costs"."""
    per_30_days: bool = False
    ocr: bool = False
    """Its line was read from a picture, whether or not its rate was later borne out."""
    label_doubt: str | None = None
    """Why the description cannot be trusted, though the rate can."""
    ends_on: date | None = None
    until_rebasing: bool = False
    conditions: tuple[str, ...] = ()
    """Who pays it, such as ("non_rpp",) or ("interval_metered", "ev_charging"). Empty for everyone."""
    name: str = ""
    """The same for every printing of this charge within its class, however each is worded."""
    note: str | None = None
    """Its footnotes and remarks, as printed."""
    credit: Decimal | None = None
    """What a footnote takes off it for those who ordinarily pay it."""
    correction: str | None = None
    """What a reviewer has corrected in it, and why."""

    def add_note(self, text: str) -> None:
        if text not in (self.note or ""):
            self.note = f"{self.note} {text}" if self.note else text

    @property
    def doubt(self) -> str | None:
        """Why this line should not be taken as fact."""
        if self.rate and (self.rate.doubt or self.rate.ocr):
            return self.rate.doubt or "read by OCR, and no other figure bears it out"
        return self.label_doubt


@dataclass(eq=False, slots=True)
class Tariff:
    kind: TariffKind
    source: Source
    in_model: bool = False
    """A sheet of the rate model, not the tariff as it would be issued."""
    rate_zone: str | None = None
    docket: str | None = None
    effective_on: date | None = None
    implemented_on: date | None = None
    issued_on: date | None = None
    charges: list[Charge] = field(default_factory=list)
    version: int = 1
