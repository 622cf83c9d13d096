"""A second check on a filing's own parameters: inflation, productivity, tax, rebate and commodity prices."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from ....model.bill import Bill, BillLine
from ....model.comparison import Check, Comparison
from ....model.figure import Figure, round_half_up, show
from ....model.filing import Filing
from ....model.tables.irm2 import PriceCapIndex
from ....model.tables.price_cap import PriceCap
from ...engine.rules import Rule, define
from ...engine.terms import missing
from ...normalise.rate_book import RateBook
from ...parameters import Parameters
from .rules import A_YEAR, cited, lacking, reference, reference_rule, unknown

FACTOR = define(
    "reference.price_cap",
    "warning",
    "A price cap factor is the OEB's",
    "Inflation and productivity are the year's, or last year's as a placeholder. The stretch factor is on the scale.",
)
LEVY = define(
    "reference.tax",
    "warning",
    "A bill's tax and rebate are those of its time",
    "Sales tax, the rebate and the clean energy benefit are rates in force around the effective date.",
)
PRICE = define(
    "reference.price",
    "note",
    "A bill's commodity prices are those of its time",
    "Each tier's or period's price is one that the Regulated Price Plan had around the effective date.",
)

# The first pattern found in an energy line's label names its price: "TOU - Off Peak", "Energy First Tier (kWh)".
_PRICE_SPELLINGS = {
    "ulo_overnight": r"overnight(?!.*peak)",
    "ulo_off_peak": r"weekend|\bulo\b.*off|ultra.*off",
    "ulo_mid_peak": r"(?:\bulo\b|ultra).*mid",
    "ulo_on_peak": r"(?:\bulo\b|ultra).*\bon\W*peak",
    "tou_off_peak": r"off\W*peak",
    "tou_mid_peak": r"mid\W*peak",
    "tou_on_peak": r"\bon\W*peak",
    "tier_1": r"first tier|tier (?:1|one)\b",
    "tier_2": r"second tier|tier (?:2|two)\b",
}
_PRICES = [(name, re.compile(pattern, re.I)) for name, pattern in _PRICE_SPELLINGS.items()]


def check_references(filing: Filing, book: RateBook) -> Iterator[Rule | Comparison]:
    known = _Known(book.parameters, filing.effective_on)
    for index in filing.sheets(PriceCapIndex):
        yield known.rule(FACTOR, "inflation", "price escalator", index.inflation)
    for sheet in filing.sheets(PriceCap):
        if sheet.inflation:
            yield known.rule(FACTOR, "inflation", "price escalator", sheet.inflation)
        if sheet.productivity:
            yield known.rule(FACTOR, "productivity", "productivity factor", sheet.productivity)
        if sheet.stretch:
            yield known.stretch(sheet.stretch)
    yield from {rule.figure: rule for bill in filing.bills for rule in _bill_rules(bill, known)}.values()


def _bill_rules(bill: Bill, known: "_Known") -> Iterator[Rule | Comparison]:
    for line in bill.lines:
        name = _parameter_of(line, bill)
        for side, pricing in line.sides.items():
            if name and pricing.rate and pricing.rate.value:
                check = PRICE if line.key == "energy" else LEVY
                yield known.rule(check, name, f"{side} rate of {line.label}", pricing.rate, bill.rate_class)


def _parameter_of(line: BillLine, bill: Bill) -> str | None:
    if line.key == "energy":
        label = f"ULO {line.label}" if bill.plan == "ulo" and "peak" in line.label.lower() else line.label
        return next((name for name, pattern in _PRICES if pattern.search(label)), None)
    if line.key == "rebate":
        return "clean_energy_benefit" if line.is_on_taxed_total else "rebate"
    return "tax" if line.key == "tax" else None


@dataclass(slots=True)
class _Known:
    parameters: Parameters
    day: date | None

    def rule(
        self, check: Check, name: str, item: str, figure: Figure, rate_class: str | None = None
    ) -> Rule | Comparison:
        """A filing is prepared ahead of its date, so any value in force around it will do."""
        day, due = self.day, self.parameters.on(name, self.day)
        if day is None or due is None:
            return unknown(check, rate_class, item, figure, name, day, self.parameters)
        recent = [value for value in self.parameters.named(name) if value.end >= day - A_YEAR * 1.5]
        used = next((value for value in (due, *recent) if _prints_as(value.value, figure)), None)
        if used is None and self.parameters.on(name, day - A_YEAR) is None:
            return Rule(check, rate_class, item, figure, missing(lacking(name, day - A_YEAR)))
        used = used or due
        signed = -used.value if figure.value < 0 and name in ("rebate", "clean_energy_benefit") else used.value
        term = reference(used, f"`{name}` from {used.start} to {used.end}", signed)
        rule = reference_rule(check, rate_class, item, figure, term, used.confirmed)
        rule.cause = f"{name.partition('_')[0]}|{used.confirmed}"
        rule.remark = f"That is the value on {day}; none of the 18 months before fits either. {cited(due)}"
        return rule

    def stretch(self, figure: Figure) -> Rule:
        found = [self.parameters.on(f"stretch_{part}", self.day) for part in ("least", "most", "step")]
        least, most, step = found
        if not (least and most and step):
            return Rule(FACTOR, None, "stretch factor", figure, missing(lacking("stretch_step", self.day)))
        filed = min(max(figure.value / 100 if figure.percent else figure.value, least.value), most.value)
        steps = round_half_up((filed - least.value) / step.value, 0) if step.value else 0
        term = reference(step, "the nearest stretch factor on the scale", least.value + steps * step.value)
        rule = reference_rule(
            FACTOR, None, "stretch factor", figure, term, all(part and part.confirmed for part in found)
        )
        low, high, by = (f"{show(part.value * 100)}%" for part in (least, most, step))
        rule.remark = f"The scale runs from {low} to {high} in steps of {by}. {cited(step)}"
        return rule


def _prints_as(value: Decimal, figure: Figure) -> bool:
    return round_half_up(value * 100 if figure.percent else value, figure.places) == abs(figure.printed)
