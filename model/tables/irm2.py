"""The second-generation rate model: its inputs, its steps, and the worksheets that derive its factors."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from ..bill import Side
from ..figure import Figure
from ..worksheet import Amounts, Entry, Part, Worksheet, stored_as

Factor = Literal["k_factor", "tax", "capital_tax", "price_cap"]
FACTORS: tuple[Factor, ...] = ("k_factor", "tax", "capital_tax", "price_cap")
Stage = Literal["base", "adjustment", "rebalanced", "capped", "final"]


@dataclass(eq=False, kw_only=True)
class InputRow(Amounts):
    applies: bool = True
    original: Figure | None = None
    index: Figure | None = None
    """The 2006 low voltage rate and the cumulative price cap index, where the sheet derives today's."""


@dataclass(eq=False, kw_only=True)
class InputSheet(Worksheet[InputRow]):
    """Of kind `adder`, `rider` or `low_voltage`."""

    side: Side
    name: str | None = None
    ends_on: date | None = None
    fixed: Figure | None = None
    """The uniform monthly amount."""

    def about(self) -> dict[str, object]:
        return {"side": self.side, "ends_on": self.ends_on, "name": self.name}


@dataclass(eq=False, kw_only=True)
class PriceCapIndex(Worksheet[Entry]):
    kind: str = "price_cap_index"
    inflation: Figure
    productivity: Figure
    index: Figure


@dataclass(eq=False, kw_only=True)
class StepRow(Entry):
    applies: bool = True
    current: Figure | None = None
    smart_meter: Figure | None = None
    low_voltage: Figure | None = None
    current_base: Figure | None = None
    base: Figure | None = None
    """What the step starts from."""
    percent: Figure | None = None
    adjustment: Figure | None = None
    k_factor: Figure | None = None
    tax: Figure | None = None
    capital_tax: Figure | None = None
    price_cap: Figure | None = None
    rebalanced: Figure | None = None
    capped: Figure | None = None
    final: Figure | None = None

    def added(self, factor: Factor) -> Figure | None:
        return getattr(self, factor)


@dataclass(eq=False, kw_only=True)
class Step(Worksheet[StepRow]):
    """One step from current rates to final ones, for the fixed charges or for the volumetric rates."""

    kind: str = "step"
    part: Part
    stage: Stage
    factor: Factor | None = None
    fixed: Figure | None = None
    volumetric: Figure | None = None
    """An adjustment's factor, and its two uniform percentages."""
    whole: bool = True
    """False where the step adds a column that is of no known factor."""

    def uniform(self, part: Part) -> Figure | None:
        return self.fixed if part == "fixed" else self.volumetric

    def about(self) -> dict[str, object]:
        return {"part": self.part, "step": self.stage, "factor": self.factor}


@dataclass(eq=False, kw_only=True)
class CapitalShares(Entry):
    """Its label is a year."""

    size: str
    debt: Figure
    equity: Figure


@dataclass(eq=False, kw_only=True)
class CapitalTransition(Worksheet[CapitalShares]):
    kind: str = "capital_transition"


@dataclass(eq=False, kw_only=True)
class KFactorYear(Entry):
    """Its label is the year."""

    debt: Figure | None = None
    equity: Figure | None = None
    cost: Figure | None = None
    earned: Figure | None = stored_as("return")
    before_tax: Figure | None = None
    net_income: Figure | None = None
    interest: Figure | None = None
    taxable_income: Figure | None = None
    tax: Figure | None = None
    requirement: Figure | None = None
    base: Figure | None = None
    difference: Figure | None = None
    factor: Figure | None = None


@dataclass(eq=False, kw_only=True)
class KFactor(Worksheet[KFactorYear]):
    kind: str = "k_factor"
    roe: Figure | None = None
    debt_rate: Figure | None = None
    rate_base: Figure | None = None
    expenses: Figure | None = None
    base_revenue: Figure | None = None
    transformer_allowance: Figure | None = None
    tax_rate: Figure | None = None
    capital_tax: Figure | None = None


@dataclass(eq=False, kw_only=True)
class TaxYear(Entry):
    """Its label is the year."""

    taxable_income: Figure | None = None
    rate: Figure | None = None
    provision: Figure | None = None
    tax: Figure | None = None
    change: Figure | None = None
    revenue: Figure | None = None
    share: Figure | None = None
    factor: Figure | None = None


@dataclass(eq=False, kw_only=True)
class Tax(Worksheet[TaxYear]):
    kind: str = "tax"


@dataclass(eq=False, kw_only=True)
class CapitalTaxYear(Entry):
    """Its label is `2006`, `last year` or `rate year`."""

    section: str
    capital: Figure | None = None
    exemption: Figure | None = None
    net: Figure | None = None
    rate: Figure | None = None
    tax: Figure | None = None
    change: Figure | None = None
    revenue: Figure | None = None
    share: Figure | None = None
    factor: Figure | None = None


@dataclass(eq=False, kw_only=True)
class CapitalTax(Worksheet[CapitalTaxYear]):
    """The three columns of section A, then those of section B."""

    kind: str = "capital_tax"
    on_file: Figure | None = None
    factor: Figure | None = None
