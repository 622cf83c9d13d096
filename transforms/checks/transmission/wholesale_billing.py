"""From billing units and each month's wholesale demand to the cost that transmission rates must recover."""

from collections import Counter
from collections.abc import Iterator
from itertools import product

from ....model.figure import Figure
from ....model.filing import Filing
from ....model.tables.transmission import WholesaleCosts
from ....model.tables.wholesale import SERVICES, BillingUnits, SupplierRates, WholesaleBilling, WholesaleMonth
from ...engine.rules import Rule, define
from ...engine.slips import slip_between
from ...engine.terms import ZERO, Term, exact, given, shown, total
from ...normalise.rate_book import RateBook
from ..figures import Statement, as_copied
from ..method import holding, likeliest
from ..totalled import CARRIED, TOTAL, cell, column_totals, figure_of, place, stated, summed
from .wholesale_costs import START

UNITS = define(
    "wholesale.billing_units",
    "error",
    "A class's billed kWh",
    "Its metered kWh times the loss factor. kW are not adjusted.",
)
SAME_UNITS = define(
    "wholesale.same_units",
    "warning",
    "A class's volume or loss factor in the billing units",
    "Network and connection service are billed on the same metered kWh, and the classes that share a loss factor on "
    "the tariff share it here. kW may differ by service, so they are held only where one slip would explain the gap.",
)
BILLING = define(
    "wholesale.billing",
    "error",
    "A month's wholesale billing",
    "The historical kW times the historical, current or forecast rate. Connection is line and transformation, less "
    "any switchgear credit.",
)
RATE = define(
    "wholesale.supplier_rate",
    "error",
    "The rate in a month's wholesale billing",
    "It is the uniform transmission rate, or the host's, that the model lists for that year.",
)


def check_wholesale_billing(filing: Filing, book: RateBook) -> Iterator[Statement]:
    for sheet in filing.worksheets:
        if isinstance(sheet, BillingUnits):
            yield from _units(sheet, book)
            yield from _same_volumes(sheet)
            yield from _same_loss_factor(sheet, book)
        elif isinstance(sheet, WholesaleBilling):
            yield from _billing(sheet, filing)
        elif isinstance(sheet, WholesaleCosts):
            yield from _carried(sheet, filing)


def _units(sheet: BillingUnits, book: RateBook) -> Iterator[Rule]:
    for entry in sheet.entries:
        whose = f"for {entry.charge} service".replace("  ", " ")
        if entry.kwh and entry.loss_factor and (entry.kwh.value or not (entry.kw and entry.kw.value)):
            factor = exact(entry.loss_factor, f"loss factor {whose}")
            term = shown(entry.metered_kwh, f"metered kWh {whose}") * factor
            yield Rule(UNITS, entry.rate_class, f"billed kWh {whose}", entry.kwh, term)
        rates = [each.rate for each in book.charges("current", entry.rate_class) if each.key == entry.charge]
        if entry.rate and entry.rate.value and rates:
            item, name = f"current {entry.charge} rate with the billing units", f"{entry.charge} rate on the tariff"
            yield from likeliest(
                [Rule(START, entry.rate_class, item, entry.rate, exact(e, name), places=4)] for e in rates
            )


def _same_volumes(sheet: BillingUnits) -> Iterator[Rule]:
    """If the tab's other classes have the same for both services."""
    network = {entry.rate_class: entry for entry in sheet.entries if entry.charge == "network"}
    counts = Counter((entry.rate_class, entry.charge) for entry in sheet.entries)
    pairs = [
        (network[entry.rate_class], entry)
        for entry in sheet.entries
        if entry.charge == "connection"
        and counts[entry.rate_class, "network"] == 1 == counts[entry.rate_class, "connection"]
    ]
    rules = []
    for (first, second), (column, name) in product(pairs, (("metered_kwh", "metered kWh"), ("kw", "demand in kW"))):
        one, other = getattr(first, column), getattr(second, column)
        if not (one and other and one.value and other.value):
            continue
        if column != "kw" or one.printed == other.printed or slip_between(one.printed, other.printed, one.places):
            term = as_copied(one, f"{name} for network service", other)
            rules.append(Rule(SAME_UNITS, second.rate_class, f"{name} for connection service", other, term))
    yield from rules if holding(rules) >= max(2, len(rules) - 1) else ()


def _same_loss_factor(sheet: BillingUnits, book: RateBook) -> Iterator[Rule]:
    """A factor that is not the tariff's may be an earlier year's, if other rows have it too."""
    listed = [each.rate for each in book.charges("current", None) if each.key == "loss_factor" and each.rate]
    rows = [(entry, entry.loss_factor) for entry in sheet.entries if entry.loss_factor and entry.loss_factor.value]
    counts = Counter(factor.printed for _, factor in rows)
    usual = max(listed, key=lambda each: counts[each.printed], default=None)
    for entry, factor in rows if usual and counts[usual.printed] > 1 else ():
        own = next((each for each in listed if each.printed == factor.printed), None)
        if own or (counts[factor.printed] == 1 and factor.printed != 1):
            term = as_copied(own or usual, "loss factor on the current tariff", factor)
            yield Rule(SAME_UNITS, entry.rate_class, f"loss factor for {entry.charge} service", factor, term)


def _stage_of(sheet: WholesaleBilling, filing: Filing) -> list[WholesaleBilling]:
    """The tables of its stage, up to itself."""
    sheets = filing.sheets(WholesaleBilling)
    own = sheets[: sheets.index(sheet) + 1]
    return own[max((at for at, each in enumerate(own) if each.supplier == 0), default=0) :]


def _billing(sheet: WholesaleBilling, filing: Filing) -> Iterator[Rule]:
    stage = _stage_of(sheet, filing)
    for entry in sheet.lines:
        for service in SERVICES:
            if sheet.supplier is None:
                yield from _all_suppliers(sheet, entry, service, stage[:-1])
            else:
                rate = entry.rate.get(service)
                term = cell(sheet, entry, f"units {service}") * exact(rate, place(sheet, entry, f"rate {service}"))
                yield from stated(BILLING, sheet, entry, f"amount {service}", term if rate else given(ZERO))
        connection = cell(sheet, entry, "amount line") + cell(sheet, entry, "amount transformation")
        yield from stated(BILLING, sheet, entry, "connection", connection)
    yield from column_totals(sheet)
    if sheet.supplier is not None:
        yield from likeliest(_rates(sheet, each) for each in filing.sheets(SupplierRates) if _is_its(sheet, each))
        yield from _same_demand(sheet, filing)
    for figure, charge in ((sheet.network_cost, "network"), (sheet.connection_cost, "connection")):
        if figure:
            yield Rule(TOTAL, None, f"{sheet.stage} wholesale {charge} cost", figure, _worked_cost(stage, charge))


def _month(sheet: WholesaleBilling, like: WholesaleMonth) -> WholesaleMonth | None:
    return next((each for each in sheet.lines if each.label[:3].lower() == like.label[:3].lower()), None)


def _all_suppliers(
    sheet: WholesaleBilling, entry: WholesaleMonth, service: str, suppliers: list[WholesaleBilling]
) -> Iterator[Rule]:
    units, amount = f"units {service}", f"amount {service}"
    for column in (units, amount):
        yield from stated(TOTAL, sheet, entry, column, total(cell(e, _month(e, entry), column) for e in suppliers))
    yield from stated(BILLING, sheet, entry, f"rate {service}", cell(sheet, entry, amount) / cell(sheet, entry, units))


def _rates(sheet: WholesaleBilling, listed: SupplierRates) -> list[Rule]:
    """A year may have two rates. A month that has neither is held against its neighbour's."""
    rules: list[Rule] = []
    for row in listed.entries:
        rates, column = row.at(sheet.stage), f"rate {row.label}"
        for entry in sheet.lines if rates else ():
            if filed := entry.rate.get(row.label):
                printed = filed.printed
                rates.sort(key=lambda rate: rate.printed != printed)
                name = f"{sheet.stage} {row.label} rate that the model lists"
                rules += stated(RATE, sheet, entry, column, as_copied(rates[0], name, filed))
    for rule in rules:
        rule.cause = f"{sheet.stage} {sheet.supplier} {rule.figure}"
    return rules


def _is_its(sheet: WholesaleBilling, listed: SupplierRates) -> bool:
    """Some of its rates, of any year, are in the table."""
    rates = {rate.printed for entry in sheet.lines for rate in entry.rate.values() if rate.value}
    return any(rate.printed in rates for row in listed.entries for _, rate in row.figures())


def _same_demand(sheet: WholesaleBilling, filing: Filing) -> list[Rule]:
    sheets = filing.sheets(WholesaleBilling)
    earlier = sheets[: sheets.index(sheet)] if sheet.stage != "historical" else []
    source = next((e for e in earlier[::-1] if (e.stage, e.supplier) == ("historical", sheet.supplier)), None)
    rules = []
    for entry in sheet.lines if source else ():
        for column in (f"units {service}" for service in SERVICES):
            row, copy = source and _month(source, entry), figure_of(entry, column)
            if source and row and copy and (original := figure_of(row, column)):
                rules += stated(CARRIED, sheet, entry, column, as_copied(original, place(source, row, column), copy))
    return rules if holding(rules) else []


def _worked_cost(stage: list[WholesaleBilling], charge: str) -> Term:
    """From the table of all suppliers, or else from each one's."""
    last = stage[-1]
    tables = [last] if last.supplier is None else stage
    if charge == "network":
        return total(summed(each, "amount network") for each in tables)
    cost = total(
        summed(each, "connection")
        if any(entry.connection for entry in each.entries)
        else summed(each, "amount line") + summed(each, "amount transformation")
        for each in tables
    )
    credit = last.credit
    if credit is None or not credit.value:
        return cost
    return cost + shown(credit, "switchgear credit") if credit.value < 0 else cost - shown(credit, "switchgear credit")


def _carried(sheet: WholesaleCosts, filing: Filing) -> Iterator[Rule]:
    billings = [each for each in filing.sheets(WholesaleBilling) if each.stage == sheet.costs]
    before = [each for each in billings if filing.worksheets.index(each) < filing.worksheets.index(sheet)]
    if sheet.cost and (last := (before or billings or [None])[-1]):
        printed = last.network_cost if sheet.charge == "network" else last.connection_cost
        name = f"{sheet.costs} wholesale {sheet.charge} cost"
        term = shown(printed, name) if printed else _worked_cost(_stage_of(last, filing), sheet.charge)
        yield Rule(CARRIED, None, f"total {sheet.charge} cost at {sheet.costs} costs", sheet.cost, term)
    units = filing.feeding(sheet, BillingUnits)
    for entry in sheet.entries if units else ():
        rows = [e for e in sheet.entries if e.rate_class == entry.rate_class]
        own = [
            e
            for e in (units.entries if units else ())
            if e.rate_class == entry.rate_class and e.charge in (sheet.charge, "")
        ]
        if len(own) == len(rows):
            row = own[rows.index(entry)]
            pairs: tuple[tuple[str, Figure | None, Figure | None], ...] = (
                ("kWh", entry.kwh, row.kwh),
                ("kW", entry.kw, row.kw),
            )
            for unit, copy, original in pairs:
                if copy and original and copy.value and original.value:
                    item = f"billed {unit} for {sheet.charge} at {sheet.costs} costs"
                    term = as_copied(original, f"billed {unit} with the billing units", copy)
                    yield Rule(CARRIED, entry.rate_class, item, copy, term)
