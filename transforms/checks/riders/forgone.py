"""Revenue forgone while new rates waited to be implemented, and the riders that recover it."""

from collections.abc import Iterator
from datetime import timedelta

from ....model.bill import Side
from ....model.charges import tariff_places
from ....model.figure import Figure
from ....model.filing import Filing
from ....model.worksheet import Entry, Worksheet
from ...rate_book import RateBook
from ...rules import Rule, define
from ...terms import Term, exact, given, missing, shown, total, value_of
from .end_dates import months_covered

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
    for sheet in filing.sheets("forgone"):
        if months := sheet.figures.get("months forgone"):
            yield Rule(MONTHS, None, "number of months forgone", months, _months_between_dates(filing), exact=True)
        lines = [entry for entry in sheet.entries if entry.words["role"] == "line"]
        for entry in lines:
            yield from _worked(sheet, entry, filing)
            yield from _rates(entry, filing, book)
        for at, entry in enumerate(sheet.entries):
            if entry.words["role"] != "line":
                yield _total(entry, sheet.entries[:at])


def _months_between_dates(filing: Filing) -> Term:
    effective, implemented = filing.effective_on, filing.implemented_on
    months = months_covered(effective, implemented - timedelta(days=1)) if effective and implemented else None
    if not months:
        return missing("an implementation date a whole number of months after the effective date")
    return given(months, f"months from {effective} to {implemented}")


def _worked(sheet: Worksheet, entry: Entry, filing: Filing) -> list[Rule]:
    rules = []

    def step(column: str, term: Term, is_rate: bool = False) -> Term:
        """Go on from the filed figure, or from the term where the table has no such column."""
        figure, item = entry.figures.get(column), f"{column} ({entry.words['part']})"
        if figure is None:
            return term
        rules.append(Rule(RIDER if column == "rider" else REVENUE, entry.rate_class, item, figure, term))
        return exact(figure, item) if is_rate else shown(figure, item)

    twelfth = shown(entry.figures.get("twelfth of the forecast"), "twelfth of the forecast")
    months = sheet.figures.get("months forgone")
    forgone = exact(months, "months forgone") if months else _months_between_dates(filing)
    volume = step("volume forgone", twelfth * forgone)
    proposed, current = (exact(entry.figures.get(name), name) for name in ("proposed rate", "current rate"))
    revenue = step("forgone revenue", volume * step("difference", proposed - current, is_rate=True))
    if "difference" in entry.figures and (figure := entry.figures.get("forgone revenue")):
        # A second witness, which tells a mistyped rate from a mistyped difference.
        item = f"forgone revenue ({entry.words['part']}), from the two rates"
        rules.append(Rule(REVENUE, entry.rate_class, item, figure, volume * (proposed - current)))
    recovery = exact(sheet.figures.get("months"), "months of recovery")
    step("rider", revenue / twelfth / recovery)
    if rider := entry.figures.get("rider"):
        # The volumes cancel, so this holds the rider tightly even where a count of three customers hides digits.
        item, term = f"rider ({entry.words['part']}), from the two rates", (proposed - current) * forgone / recovery
        rules.append(Rule(RIDER, entry.rate_class, item, rider, term, role="overall"))
    return rules


def _rates(entry: Entry, filing: Filing, book: RateBook) -> Iterator[Rule]:
    part, rate_class = entry.words["part"], entry.rate_class
    billed = any(bill.rate_class == rate_class for bill in filing.bills)
    for side in ("current", "proposed"):
        figure, item = entry.figures.get(f"{side} rate"), f"{side} {part} rate in the forgone revenue"
        if figure is None:
            continue
        rate = next(filter(None, (book.rate(side, rate_class, name) for name in _CHARGES[part])), None)
        name = f"{side} {part} rate on the tariff"
        if rate and not billed and side == "proposed":
            # With no bill to bear the tariff out, the table is the better witness: its own sums rest on this rate.
            term = exact(figure, item) if figure.places >= rate.places else shown(figure, item)
            yield Rule(RATES, rate_class, name, rate, term, places=tariff_places("$" if part == "fixed" else None))
        elif rate is None and (in_bill := _billed_rate(filing, entry, side)):
            yield Rule(RATES, rate_class, item, figure, exact(in_bill, f"{side} {part} rate in the bill"))
        else:
            yield Rule(RATES, rate_class, item, figure, exact(rate, name if rate else f"the {name}, or in a bill"))


def _billed_rate(filing: Filing, entry: Entry, side: Side) -> Figure | None:
    for bill in filing.bills:
        line = bill.line(_CHARGES[entry.words["part"]][0]) if bill.rate_class == entry.rate_class else None
        if line and (pricing := line.sides.get(side)):
            return pricing.rate or (pricing.charge if entry.words["part"] == "fixed" and not pricing.volume else None)
    return None


def _total(entry: Entry, above: list[Entry]) -> Rule:
    """A class's sub-total adds its lines. The last row adds the sub-totals, and the lines of classes without one."""
    subtotalled = {other.rate_class for other in above if other.words["role"] == "subtotal"}
    if entry.words["role"] == "subtotal" and entry.rate_class not in subtotalled:
        addends = [other for other in above if other.rate_class == entry.rate_class]
        item, rate_class = "forgone revenue of the class", entry.rate_class
    else:
        addends = [other for other in above if other.words["role"] == "subtotal" or other.rate_class not in subtotalled]
        item, rate_class = "total forgone revenue", None
    names = [f"{other.words.get('part', 'all')} forgone revenue of {other.rate_class}" for other in addends]
    term = total(shown(other.figures.get("forgone revenue"), name) for other, name in zip(addends, names, strict=True))
    if entry.source.converted and len(addends) == 1 and value_of(term) != entry.figures["forgone revenue"].value:
        term = missing("the class's other row, lost from the text")
    return Rule(TOTAL, rate_class, item, entry.figures["forgone revenue"], term)
