"""A line-by-line bill table."""

import re
from dataclasses import dataclass, field
from typing import Literal

from .charges import charge_key
from .figure import Figure, Source
from .words import Vocabulary, remembered

Side = Literal["current", "proposed"]
SIDES: tuple[Side, Side] = ("current", "proposed")

_CLEAN_ENERGY = re.compile(r"clean energy|\boceb", re.I)  # Ontario Clean Energy Benefit (OCEB)
_LINES, _PLANS = Vocabulary("bill_lines"), Vocabulary("price_plans")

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


@remembered
def line_key(label: str) -> str:
    return _LINES.key(label) or charge_key(label) or "other"


def plan_of(label: str) -> str | None:
    return _PLANS.key(label)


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
    of_retailer: bool = False
    """It says that its customer buys from a retailer, or only that the customer is off the regulated plan."""
    plan: str | None = None
    """How its energy is priced, as a key of `price_plans`. A table with a total for each plan is several bills."""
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
