"""The five-level threshold tables, priced again at the rates of the bill that they follow."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal

from ....model.bill import SIDES, Bill, BillLine, Side
from ....model.comparison import Comparison
from ....model.figure import Figure
from ....model.filing import Filing
from ....model.tables.summary import BillLevels, Impact, Level
from ...billing.month import Month, Rounding, single_precision, tiers
from ...billing.volumes import is_fixed
from ...engine.rules import Rule, define, skipped
from ...engine.terms import (
    Function,
    Span,
    Term,
    either,
    exact,
    missing,
    rising,
    rounded_product,
    total,
    value_of,
    within,
)
from ...normalise.rate_book import RateBook
from ..figures import to_display

LEVELS = define(
    "summary.threshold_table",
    "warning",
    "A bill at five levels of consumption",
    "The model's rate class threshold test. Each part of the bill is priced at the rates of the bill above it, with "
    "riders at five decimals; then delivery, tax, the total, and each change and share are worked from those parts.",
)

_PARTS = {
    "energy": "energy",
    "distribution": "distribution",
    "transmission": "transmission",
    "delivery": "delivery",
    "regulatory": "regulatory charges",
    "debt_retirement": "debt retirement",
    "tax": "tax",
    "total": "total bill",
}
_FIFTH_DECIMAL = Decimal("0.00005")
_HOURS_A_MONTH = 730
_LOAD_FACTOR_ROOM = Decimal("0.0005")
"""The model's month is a little shorter than 730 hours, which shows in a load factor's last digit."""


def check_thresholds(filing: Filing, book: RateBook) -> Iterator[Rule | Comparison]:
    for sheet in filing.sheets(BillLevels):
        rate_class = sheet.entries[0].rate_class
        fitting = (bill for bill in (sheet.bill, *filing.bills) if (bill.rate_class, bill.sides) == (rate_class, SIDES))
        if (bill := next(fitting, None)) is None:
            yield skipped(LEVELS, rate_class, "threshold table", sheet.source, "a bill with this class's rates")
            continue
        for level in sheet.entries:
            yield from _Level(bill, level).rules_for_level()


def _lines_by_part(bill: Bill) -> dict[str, list[BillLine]]:
    parts: dict[str, list[BillLine]] = {"debt_retirement": []}
    unsummed: list[BillLine] = []
    for line in bill.lines:
        if line.is_charge:
            (parts["debt_retirement"] if line.key == "debt_retirement" else unsummed).append(line)
        else:
            parts[line.key.removeprefix("sub_")], unsummed = unsummed, []
    return parts


@dataclass(slots=True)
class _Level:
    bill: Bill
    level: Level
    rules: list[Rule] = field(default_factory=list)

    def rules_for_level(self) -> list[Rule]:
        factor = exact(self.bill.loss_factors.get("proposed"), "loss factor")
        month = Month(self._kwh, factor, self._kw, self._kw, Rounding.MODEL)
        month.stated_adjusted = self._stated(self.level.adjusted, "loss-adjusted kWh", month.adjusted, 0)
        if value_of(self._kw):
            load = within(self._kwh / (self._kw * _HOURS_A_MONTH), _LOAD_FACTOR_ROOM, _LOAD_FACTOR_ROOM)
            self._stated(self.level.load_factor, "load factor", load, 1)
        current, proposed = (self._side(side, month) for side in SIDES)
        for part, name in _PARTS.items():
            impact = self.level.parts.get(part, Impact())
            change = self._stated(impact.change, f"change in {name}", proposed[part] - current[part], unsigned=True)
            if value_of(current[part]) != 0:
                self._stated(impact.percent, f"percent change in {name}", change / current[part], 1)
            self._stated(impact.share, f"share of the bill of {name}", proposed[part] / proposed["total"], 1)
        return self.rules

    @property
    def _kwh(self) -> Term:
        return exact(self.level.kwh, f"kWh at {self.level.label} of the threshold table")

    @property
    def _kw(self) -> Term:
        return exact(self.level.kw, f"kW at {self.level.label} of the threshold table")

    def _stated(
        self,
        figure: Figure | None,
        name: str,
        term: Term,
        places: int = 2,
        unsigned: bool = False,
        of_bill: bool = False,
    ) -> Term:
        """State that a figure equals a term, and go on from the figure; or from the term, if it was not read."""
        item = f"{name} at {self.level.label} of the threshold table"
        if figure is None:
            return term.named(item)
        term = to_display(figure, term)
        rule = Rule(LEVELS, self.level.rate_class, item, figure, term, unsigned=unsigned, places=places)
        rule.sought_in = (self.bill.lines[0].source,) if of_bill else ()
        self.rules.append(rule)
        return exact(figure, item)

    def _side(self, side: Side, month: Month) -> dict[str, Term]:
        lines, amounts = _lines_by_part(self.bill), {}

        def state(part: str, term: Term) -> None:
            impact = self.level.parts.get(part, Impact())
            figure = impact.current if side == "current" else impact.proposed
            amounts[part] = self._stated(figure, f"{side} {_PARTS[part]}", term, of_bill=part in lines)

        for part in ("energy", "distribution", "transmission", "regulatory", "debt_retirement"):
            priced = [self._priced(line, lines[part], side, month) for line in lines.get(part, [])]
            state(part, _sum_of_lines(priced) if priced else missing(f"the {_PARTS[part]} lines of the bill"))
        state("delivery", amounts["distribution"] + amounts["transmission"])
        taxed = total(amounts[part] for part in ("energy", "delivery", "regulatory", "debt_retirement"))
        tax = self.bill.line("tax")
        state("tax", rounded_product(taxed * exact(tax and tax.sides[side].rate, "tax rate"), 2))
        state("total", taxed + amounts["tax"])
        return amounts

    def _priced(self, line: BillLine, part: list[BillLine], side: Side, month: Month) -> Term:
        pricing, name = line.sides[side], f"{side} rate of {line.label}"
        rate = exact(pricing.rate, name)
        if line.key == "rider" and not is_fixed(line, side):
            rate = Function("{}", _with_fifth_decimal, rate)
        if is_fixed(line, side):
            return rate * exact(pricing.volume, f"volume of {line.label}") if pricing.volume else rate
        if line.key == "energy":
            return rate * tiers(month.adjusted, exact(self.bill.first_tier, "first tier"))[line is not part[0]]
        if line.key == "debt_retirement":
            # The model holds this rate in single precision, which adds a cent to 26,000,000 kWh.
            rate = either(rate, rising("{} in single precision", single_precision, rate))
        kw, volume = self.bill.kw, pricing.volume
        by_demand = kw and kw.value and (volume is None or not self.bill.kwh or volume.value < self.bill.kwh.value)
        # The model's second low voltage rate stands among the transmission rates, and is billed as they are.
        key = "transmission" if any(other.key in ("network", "connection") for other in part) else line.key
        return rate * month.volume(key, "$/kW" if by_demand else "$/kWh")


def _with_fifth_decimal(rider: Span) -> Span:
    """The bill shows a rider to four decimals, and this table uses all five. A rider of nothing hides none."""
    return Span(rider.value, rider.low - _FIFTH_DECIMAL, rider.high + _FIFTH_DECIMAL) if rider.value else rider


def _sum_of_lines(lines: list[Term]) -> Term:
    """The model rounds some parts line by line, and others as a whole."""
    return either(total(rounded_product(line, 2) for line in lines), rounded_product(total(lines), 2))
