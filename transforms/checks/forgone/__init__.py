"""Revenue forgone while new rates waited to be implemented, and the riders that recover it."""

from collections.abc import Iterator
from datetime import timedelta

from ....model.bill import SIDES, Side
from ....model.charges import tariff_places
from ....model.comparison import Check
from ....model.figure import Figure
from ....model.filing import Filing
from ....model.tables.forgone import Forgone, ForgoneRow
from ....model.worksheet import Part
from ...engine.rules import Rule, define
from ...engine.terms import Term, exact, given, missing, shown, total
from ...normalise.rate_book import RateBook
from ..deferral.end_dates import months_covered

MONTHS = define(
    "forgone.months",
    "warning",
    "The months of forgone revenue",
    "The whole months from the effective date to the implementation date.",
)
RATES = define(
    "forgone.rates",
    "error",
    "The rates from which forgone revenue is worked",
    "They are the current and the proposed tariff's. Without a current tariff, they are the bills' current rates.",
)
REVENUE = define(
    "forgone.revenue",
    "error",
    "Forgone revenue",
    "A twelfth of the year's forecast, times the months forgone, times the proposed rate less the current rate.",
)
TOTAL = define("forgone.total", "error", "A total of forgone revenue", "The sum for a class, or for all classes.")
RIDER = define(
    "forgone.rider",
    "error",
    "A forgone revenue rider",
    "The forgone revenue over a twelfth of the year's forecast, and over the months of recovery.",
)

_CHARGES = {"fixed": ("service_charge",), "volumetric": ("distribution_volumetric", "standby")}


def check_forgone_revenue(filing: Filing, book: RateBook) -> Iterator[Rule]:
    for sheet in filing.sheets(Forgone):
        if months := sheet.months_forgone:
            yield Rule(MONTHS, None, "number of months forgone", months, _months_between_dates(filing), exact=True)
        for entry in sheet.entries:
            if entry.part:
                yield from _worked(sheet, entry, filing)
                yield from _rates(entry, entry.part, filing, book)
        for at, entry in enumerate(sheet.entries):
            if entry.role != "line" and entry.revenue:
                yield _total(entry, entry.revenue, sheet.entries[:at])


def _months_between_dates(filing: Filing) -> Term:
    effective, implemented = filing.effective_on, filing.implemented_on
    months = months_covered(effective, implemented - timedelta(days=1)) if effective and implemented else None
    if not months:
        return missing("an implementation date a whole number of months after the effective date")
    return given(months, f"months from {effective} to {implemented}")


def _worked(sheet: Forgone, entry: ForgoneRow, filing: Filing) -> list[Rule]:
    rules = []

    def step(check: Check, figure: Figure | None, name: str, term: Term, is_rate: bool = False) -> Term:
        """Go on from the filed figure, or from the term where the table has no such column."""
        item = f"{name} ({entry.part})"
        if figure is None:
            return term
        rules.append(Rule(check, entry.rate_class, item, figure, term))
        return exact(figure, item) if is_rate else shown(figure, item)

    twelfth = shown(entry.twelfth, "twelfth of the forecast")
    months = sheet.months_forgone
    forgone = exact(months, "months forgone") if months else _months_between_dates(filing)
    volume = step(REVENUE, entry.volume, "volume forgone", twelfth * forgone)
    proposed, current = exact(entry.proposed, "proposed rate"), exact(entry.current, "current rate")
    difference = step(REVENUE, entry.difference, "difference", proposed - current, is_rate=True)
    revenue = step(REVENUE, entry.revenue, "forgone revenue", volume * difference)
    if entry.difference and entry.revenue:
        # A second witness, which tells a mistyped rate from a mistyped difference.
        item = f"forgone revenue ({entry.part}), from the two rates"
        rules.append(Rule(REVENUE, entry.rate_class, item, entry.revenue, volume * (proposed - current)))
    recovery = exact(sheet.months, "months of recovery")
    step(RIDER, entry.rider, "rider", revenue / twelfth / recovery)
    if rider := entry.rider:
        # The volumes cancel, so this holds the rider tightly even where a count of three customers hides digits.
        item, term = f"rider ({entry.part}), from the two rates", (proposed - current) * forgone / recovery
        rules.append(Rule(RIDER, entry.rate_class, item, rider, term, role="overall"))
    return rules


def _rates(entry: ForgoneRow, part: Part, filing: Filing, book: RateBook) -> Iterator[Rule]:
    rate_class = entry.rate_class
    billed = any(bill.rate_class == rate_class for bill in filing.bills)
    for side, figure in zip(SIDES, (entry.current, entry.proposed), strict=True):
        item = f"{side} {part} rate in the forgone revenue"
        if figure is None:
            continue
        rate = next(filter(None, (book.rate(side, rate_class, name) for name in _CHARGES[part])), None)
        name = f"{side} {part} rate on the tariff"
        if rate and not billed and side == "proposed":
            # With no bill to bear the tariff out, the table is the better witness: its own sums rest on this rate.
            term = exact(figure, item) if figure.places >= rate.places else shown(figure, item)
            yield Rule(RATES, rate_class, name, rate, term, places=tariff_places("$" if part == "fixed" else None))
        elif rate is None and (in_bill := _billed_rate(filing, rate_class, part, side)):
            yield Rule(RATES, rate_class, item, figure, exact(in_bill, f"{side} {part} rate in the bill"))
        else:
            yield Rule(RATES, rate_class, item, figure, exact(rate, name if rate else f"the {name}, or in a bill"))


def _billed_rate(filing: Filing, rate_class: str | None, part: Part, side: Side) -> Figure | None:
    for bill in filing.bills:
        line = bill.line(_CHARGES[part][0]) if bill.rate_class == rate_class else None
        if line and (pricing := line.sides.get(side)):
            return pricing.rate or (pricing.charge if part == "fixed" and not pricing.volume else None)
    return None


def _total(entry: ForgoneRow, figure: Figure, above: list[ForgoneRow]) -> Rule:
    """A class's sub-total adds its lines. The last row adds the sub-totals, and the lines of classes without one."""
    subtotalled = {other.rate_class for other in above if other.role == "subtotal"}
    if entry.role == "subtotal" and entry.rate_class not in subtotalled:
        addends = [other for other in above if other.rate_class == entry.rate_class]
        item, rate_class = "forgone revenue of the class", entry.rate_class
    else:
        addends = [other for other in above if other.role == "subtotal" or other.rate_class not in subtotalled]
        item, rate_class = "total forgone revenue", None
    names = [f"{other.part or 'all'} forgone revenue of {other.rate_class}" for other in addends]
    term = total(shown(other.revenue, name) for other, name in zip(addends, names, strict=True))
    return Rule(TOTAL, rate_class, item, figure, term, adds_rows=True)
