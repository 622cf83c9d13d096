"""A line-by-line bill table."""

import re
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal

from .charges import charge_key
from .figure import Figure, Source

Side = Literal["current", "proposed"]
SIDES: tuple[Side, Side] = ("current", "proposed")

_CLEAN_ENERGY = re.compile(r"clean energy|\boceb", re.I)  # Ontario Clean Energy Benefit (OCEB)
_SUM = r"^(?:sub-? ?)?total\W*"

# Lines that only a bill has. The first pattern found decides; any other line is a charge of the tariff.
LINE_SPELLINGS: dict[str, str] = {
    "annualised": r"annuali[sz]ed",
    "before_tax": r"before tax|^total electric(?:ity)? charges",
    "sub_a": rf"{_SUM}a\b",
    "sub_b": rf"{_SUM}b\b",
    "sub_delivery": rf"{_SUM}(?:c\b|delivery)|^delivery sub-? ?total",
    "sub_energy": rf"{_SUM}(?:energy|electricity|commodity)|^(?:energy|commodity) sub-? ?total",
    "sub_distribution": rf"{_SUM}distribution|^distribution sub-? ?total",
    "sub_transmission": rf"{_SUM}(?:retail )?transmission|transmission sub-? ?total",
    "sub_regulatory": rf"{_SUM}regulatory|^regulatory sub-? ?total",
    "after_tax": r"^sub-? ?total$|^total bill \(including [gh]st",
    "total": r"^total (?:electric(?:ity)? )?(?:bill|amount)|^total$",
    "tax": r"^[gh]st\b",
    "rebate": r"clean energy benefit|^oceb|rebate\b(?! cheque)",
    "credit": r"^(?:rrrp|drp|distribution rate protection)\b.*(?:credit|adjustment)|^distribution rate protection",
    "line_losses": r"line loss",
    "energy": r"^energy\b|^cost of power|^(?:tou|ulo)\b|^(?:weekend )?(?:off|mid|on)[- ]peak|commodity|^(?:non-)?rpp"
    r"|average ieso|^ultra.low|^tier [12]\b",
    "debt_retirement": r"debt retirement|^drc\b",
    "special_purpose": r"^spc\b|special purpose",
    "transmission": r"^(?:retail )?transmission(?: charges?| rates?)?(?: \(k\w+\))?$",  # network and connection in one
    "regulatory": r"^(?:other|regulatory) charges",  # the regulatory rates in one
    "smart_meter": r"^service charge rate adder",
    "rider": r"^late payment",
}
_LINE_PATTERNS = [(key, re.compile(pattern, re.I)) for key, pattern in LINE_SPELLINGS.items()]

# The first pattern found in the label of an energy line, or of a total, decides.
PLAN_SPELLINGS: dict[str, str] = {
    "wholesale": r"ieso|wholesale market price|\bspot\b|\bhoep\b",  # Average IESO Wholesale Market Price
    "retailer": r"non-? ?rpp|retailer",  # Total Bill on Non-RPP Avg. Price
    "ulo": r"\bulo\b|ultra|overnight|weekend",  # ULO - Mid Peak
    "tou": r"\btou\b|time.of.use|peak\b",  # TOU - Off Peak
    "tiered": r"\btier|\brpp\b",  # Energy - RPP - Tier 1
}
_PLAN_PATTERNS = [(plan, re.compile(pattern, re.I)) for plan, pattern in PLAN_SPELLINGS.items()]

SUBTOTALS: dict[str, tuple[str, ...]] = {
    "sub_energy": (),
    "sub_distribution": (),
    "sub_transmission": (),
    "sub_regulatory": (),
    "sub_a": (),
    "sub_b": ("sub_a",),
    "sub_delivery": ("sub_distribution", "sub_transmission", "sub_a", "sub_b"),
    "before_tax": (
        "sub_energy",
        "sub_distribution",
        "sub_transmission",
        "sub_regulatory",
        "sub_a",
        "sub_b",
        "sub_delivery",
    ),
}
"""Each sub-total adds the lines since the one before it, and these earlier sub-totals."""

CLOSING_LINES = ("tax", "after_tax", "rebate", "total", "annualised")


@lru_cache(maxsize=8192)
def line_key(label: str) -> str:
    return next((key for key, pattern in _LINE_PATTERNS if pattern.search(label)), None) or charge_key(label) or "other"


@lru_cache(maxsize=1024)
def plan_of(label: str) -> str | None:
    return next((plan for plan, pattern in _PLAN_PATTERNS if pattern.search(label)), None)


@dataclass(slots=True)
class Pricing:
    """One side of one line."""

    volume: Figure | None = None
    rate: Figure | None = None
    charge: Figure | None = None
    unread: bool = False
    """Something is printed here that could not be read, so a blank does not mean nothing."""


@dataclass(eq=False, slots=True)
class BillLine:
    label: str
    key: str
    source: Source
    unit: str | None = None
    sides: dict[Side, Pricing] = field(default_factory=dict)
    change: Figure | None = None
    percent: Figure | None = None
    share: Figure | None = None

    @property
    def is_charge(self) -> bool:
        return self.key not in SUBTOTALS and self.key not in CLOSING_LINES

    def is_charged(self, side: Side) -> bool:
        """Whether it adds anything to that side, or may."""
        pricing = self.sides[side]
        return pricing.unread or bool(pricing.charge and pricing.charge.value)

    @property
    def is_on_taxed_total(self) -> bool:
        """The clean energy benefit came off the taxed total. Today's rebate, like tax, is on the total before tax."""
        return bool(_CLEAN_ENERGY.search(self.label))


@dataclass(eq=False, slots=True)
class Bill:
    rate_class: str | None
    source: Source
    sides: tuple[Side, ...]
    lines: list[BillLine] = field(default_factory=list)
    quoted: list[BillLine] = field(default_factory=list)
    """The list of rates that the OEB's model prints above the bill."""
    kwh: Figure | None = None
    kw: Figure | None = None
    kva: Figure | None = None
    loss_factors: dict[Side, Figure] = field(default_factory=dict)
    first_tier: Figure | None = None
    load_factor: Figure | None = None
    non_rpp: bool | None = None
    plan: str | None = None
    """How its energy is priced, as a key of `PLAN_SPELLINGS`. A table with a total for each plan is several bills."""
    periods: list[BillLine] = field(default_factory=list)
    """The time-of-use lines of a table that has several plans. Its one line of losses is priced at their average."""
    rounds_lines: bool = False
    """The OEB's 2009 and 2010 models round adjusted kWh up and each line to the cent. Others round for display."""
    version: int = 1

    def line(self, key: str) -> BillLine | None:
        """The last line of a kind."""
        return next((line for line in reversed(self.lines) if line.key == key), None)

    def charge(self, key: str, side: Side) -> Figure | None:
        line = self.line(key)
        return line.sides[side].charge if line else None
