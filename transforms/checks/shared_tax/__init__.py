"""Half of the change in tax since rebasing goes to customers, by their rebased revenue."""

from collections.abc import Iterator
from decimal import Decimal

from ....model.filing import Filing
from ....model.rate_classes import class_key
from ....model.tables.group_1 import Determinants
from ....model.tables.shared_tax import Rebased, RebasedRevenue, TaxChange, TaxedYear, TaxRider, TaxRiders
from ...engine.rules import Rule, define
from ...engine.terms import ZERO, Term, exact, given, missing, shown, total
from ...normalise.rate_book import RateBook
from ..figures import Statement
from ..group_1.continuity import is_nil
from ..group_1.on_tariff import over_months, to_tariff
from ..method import by_method, likeliest, to_share
from ..totalled import cell, column_totals, has, is_by_demand, place, repeats, stated, summed

CHANGE = define(
    "shared_tax.change",
    "error",
    "The change in tax that is shared",
    "Taxable income times the rate, less credits, is grossed up at that rate. Half of its change is shared.",
)
REVENUE = define(
    "shared_tax.revenue",
    "error",
    "A class's rebased revenue",
    "Twelve service charges for each customer, and the volumetric rate on each kWh or kW; and its share of all.",
)
RIDER = define(
    "shared_tax.rider",
    "error",
    "A class's shared tax, and its rider",
    "The amount goes by rebased revenue. The rider is by the customer for Residential, and otherwise by kWh or kW.",
)

_HALF = Decimal("0.5")


def check_shared_tax(filing: Filing, book: RateBook) -> Iterator[Statement]:
    for sheet in filing.worksheets:
        if isinstance(sheet, TaxChange):
            yield from _change(sheet)
        elif isinstance(sheet, RebasedRevenue):
            yield from _revenue(sheet, book)
        elif isinstance(sheet, TaxRiders):
            yield from _riders(sheet, filing, book)


def _change(sheet: TaxChange) -> Iterator[Rule]:
    for year in sheet.entries:
        yield from _year(year)
    before, after = (shown(year.grossed_up, f"grossed-up tax in {year.label}") for year in sheet.entries)
    change = after - before
    if sheet.change:
        yield Rule(CHANGE, None, "change in grossed-up tax", sheet.change, change)
        change = shown(sheet.change, "change in grossed-up tax")
    if sheet.shared:
        yield Rule(CHANGE, None, "shared tax", sheet.shared, change * _HALF)


def _year(year: TaxedYear) -> Iterator[Rule]:
    """Each step goes on from the last one that is printed."""
    rate = shown(year.rate, f"tax rate in {year.label}")
    credits = shown(year.credits, f"tax credits in {year.label}") if year.credits else given(ZERO)
    credits = -credits if year.credits and year.credits.value < 0 else credits
    amount = shown(year.income, f"taxable income in {year.label}")
    for name, figure, step in (
        ("income tax", year.tax, lambda income: income * rate),
        ("tax after credits", year.provision, lambda tax: tax - credits),
        ("grossed-up tax", year.grossed_up, lambda tax: tax / (1 - rate)),
    ):
        amount = step(amount)
        if figure:
            yield Rule(CHANGE, None, f"{name} in {year.label}", figure, amount)
            amount = shown(figure, f"{name} in {year.label}")


def _revenue(sheet: RebasedRevenue, book: RateBook) -> Iterator[Rule]:
    for entry in sheet.lines:
        fixed = 12 * cell(sheet, entry, "customers") * _rate(sheet, entry)
        yield from stated(REVENUE, sheet, entry, "fixed_revenue", fixed)
        variable = _variable(sheet, entry, book)
        columns = [f"volumetric_revenue {key}" for key in entry.volumetric_revenue]
        for column in [
            each for each, its in zip(columns, entry.volumetric_revenue.values(), strict=True) if its.value
        ] or columns[:1]:
            yield from stated(REVENUE, sheet, entry, column, variable)
        parts = [cell(sheet, entry, column) for column in columns] or [variable]
        yield from stated(REVENUE, sheet, entry, "revenue", total([cell(sheet, entry, "fixed_revenue"), *parts]))
        yield from stated(REVENUE, sheet, entry, "share", cell(sheet, entry, "revenue") / summed(sheet, "revenue"))
    yield from column_totals(sheet)


def _rate(sheet: RebasedRevenue, entry: Rebased) -> Term:
    return exact(entry.fixed_rate, place(sheet, entry, "service charge")) if entry.fixed_rate else given(ZERO)


def _variable(sheet: RebasedRevenue, entry: Rebased, book: RateBook) -> Term:
    rate = next((each for each in entry.volumetric_rate.values() if each.value), None)
    if rate is None:
        return given(ZERO) if entry.whole and any(each.volumetric_rate for each in sheet.lines) else missing("its rate")
    units = cell(sheet, entry, "kw" if is_by_demand(entry, book, entry.kw) else "kwh")
    return exact(rate, place(sheet, entry, "volumetric rate")) * units


def _riders(sheet: TaxRiders, filing: Filing, book: RateBook) -> Iterator[Statement]:
    change, revenue = filing.feeding(sheet, TaxChange), filing.feeding(sheet, RebasedRevenue)
    volumes, pool = filing.feeding(sheet, Determinants), shown(change and change.shared, "shared tax")

    def shares(whole: Term) -> Iterator[Rule]:
        for entry in sheet.lines:
            own = revenue and cell(revenue, revenue.entry(entry.rate_class), "revenue") / summed(revenue, "revenue")
            yield from stated(RIDER, sheet, entry, "amount", whole * (own or missing("the rebased revenue")))

    totals, (carried, pool) = list(column_totals(sheet)), to_share(sheet, "amount", pool, shares)
    yield from carried
    sound = [*totals, *(column_totals(revenue) if revenue else ())]
    yield from by_method("each class's shared tax", sheet.source, {"by rebased revenue": [*shares(pool)]}, sound)
    yield from totals
    for unit in ("kwh", "kw"):  # The latest year's, or those of the rebasing.
        yield from likeliest(
            [rule for entry in sheet.lines for rule in repeats(sheet, entry, unit, source, unit)]
            for source in (volumes, revenue)
        )

    def riders(a_year: Term) -> list[Rule]:
        ways = (_ways(sheet, entry, (volumes, revenue), a_year, book) for entry in sheet.lines)
        return [rule for own in ways for rule in likeliest(own)]

    yield from over_months(sheet.months, riders)
    priced = {entry.rate_class: entry.rider for entry in sheet.lines if entry.rate_class and entry.rider}
    # If any class's rider rounds to nil, the whole amount goes to account 1595, and no class has one.
    if not any(not is_nil(entry.amount) and not (entry.rider and entry.rider.printed) for entry in sheet.lines):
        yield from to_tariff("tax rider", "tax", priced, sheet.months, filing, book)


def _ways(
    sheet: TaxRiders,
    entry: TaxRider,
    counts: tuple[Determinants | None, RebasedRevenue | None],
    a_year: Term,
    book: RateBook,
) -> list[list[Rule]]:
    """A rider of two decimals is by the customer, of whom the tab may not say how many there are."""
    units = [cell(sheet, entry, "kw" if is_by_demand(entry, book, entry.kw) else "kwh")]
    if class_key(entry.rate_class) == "residential" or (entry.rider and entry.rider.places == 2):
        tables = [each for each in (sheet, *counts) if each and has(each, "customers")][
            : 1 if has(sheet, "customers") else 2
        ]
        customers = [12 * cell(each, each.entry(entry.rate_class), "customers") for each in tables]
        units = [*(customers or [missing("the number of customers")]), *units]
    if is_nil(entry.rider) and all(is_nil(each.rider) for each in sheet.lines):
        return []
    return [stated(RIDER, sheet, entry, "rider", cell(sheet, entry, "amount") / each * a_year) for each in units]
