"""A host's low voltage charges are shared by each class's connection revenue, then divided by its units."""

from collections.abc import Iterator
from functools import partial

from ....model.filing import Filing
from ....model.tables.wholesale import BilledUnits, BillingUnits, LowVoltageRates, LowVoltageShare
from ...engine.rules import Rule, define
from ...engine.terms import Term, exact, rounded, shown
from ...normalise.rate_book import RateBook
from ..figures import Statement, as_copied
from ..method import by_method, holding, likeliest, to_share
from ..totalled import CARRIED, cell, column_totals, figure_of, has, is_by_demand, place, stated, summed

SHARE = define(
    "low_voltage.share",
    "error",
    "A class's share of low voltage charges",
    "Its connection rate times its units, as a share of all classes', times the host's charges.",
)
RATE = define(
    "low_voltage.rate",
    "error",
    "A low voltage rate from the host's charges",
    "The class's share over its units, which is the rate on the proposed tariff.",
)


def check_low_voltage_rates(filing: Filing, book: RateBook) -> Iterator[Statement]:
    for sheet in filing.sheets(LowVoltageRates):
        totals, host = list(column_totals(sheet)), shown(sheet.cost, "host's low voltage charges")
        carried, pool = (
            to_share(sheet, "cost", host, partial(_costs, sheet)) if sheet.cost else ([], summed(sheet, "cost"))
        )
        yield from carried
        yield from (rule for entry, part in _parts(sheet) for rule in stated(SHARE, sheet, entry, "share", part))
        yield from by_method(
            "each low voltage cost", sheet.source, {"by connection revenue": _costs(sheet, pool)}, totals
        )
        yield from totals
        ways = (_rules(sheet, turn, is_rounded, book) for is_rounded in (True, False) for turn in (0, -1))
        revenue, rates = zip(*ways, strict=True)
        yield from next((rules for rules in revenue if holding(rules) >= max(3, len(rules) - 1)), likeliest(revenue))
        yield from _carried_units(sheet, filing)
        yield from by_method("each low voltage rate", sheet.source, {"on the tab's units": likeliest(rates[::-1])})
        for entry in sheet.lines:
            if entry.rate and (proposed := book.rate("proposed", entry.rate_class, "low_voltage")):
                term = rounded(exact(entry.rate, place(sheet, entry, "rate")), max(4, proposed.places))
                yield Rule(RATE, entry.rate_class, "proposed low voltage rate", proposed, term, exact=True, places=4)


def _carried_units(sheet: LowVoltageRates, filing: Filing) -> Iterator[Rule]:
    """Each column of units repeats the metered ones or the billed ones, if most of it does."""
    rows = [each for units in filing.sheets(BillingUnits) for each in units.entries if each.charge == "connection"]
    columns = (name for entry in sheet.lines for name, _ in entry.figures() if name.startswith(("kw", "units")))
    for column in dict.fromkeys(columns):
        rules = likeliest([*_repeated(sheet, column, rows, is_billed)] for is_billed in (False, True))
        yield from rules if holding(rules) >= max(2, len(rules) - 1) else ()


def _repeated(sheet: LowVoltageRates, column: str, rows: list[BilledUnits], is_billed: bool) -> Iterator[Rule]:
    for entry in sheet.lines:
        row, copy = next((each for each in rows if each.rate_class == entry.rate_class), None), figure_of(entry, column)
        if row and copy and copy.value:
            by_demand = row.kw and row.kw.value and not column.startswith("kwh")
            original = row.kw if by_demand else row.kwh if is_billed else row.metered_kwh
            if original and original.value:
                name = f"{'kW' if by_demand else 'kWh'} of {entry.rate_class} in the transmission billing units"
                yield from stated(CARRIED, sheet, entry, column, as_copied(original, name, copy))


def _parts(sheet: LowVoltageRates) -> list[tuple[LowVoltageShare, Term]]:
    lines = sheet.lines if has(sheet, "revenue") else ()
    return [(entry, cell(sheet, entry, "revenue") / summed(sheet, "revenue")) for entry in lines]


def _costs(sheet: LowVoltageRates, pool: Term) -> list[Rule]:
    return [rule for entry, part in _parts(sheet) for rule in stated(SHARE, sheet, entry, "cost", pool * part)]


def _rules(sheet: LowVoltageRates, turn: int, is_rounded: bool, book: RateBook) -> tuple[list[Rule], list[Rule]]:
    """Those for revenue and for the rate, on the first or the last of the tab's columns of units."""
    revenue, rates = [], []
    for entry in sheet.lines:
        if units := _units(sheet, entry, turn, book):
            if entry.connection_rate:
                rate = (exact if is_rounded else shown)(entry.connection_rate, place(sheet, entry, "connection rate"))
                revenue += stated(SHARE, sheet, entry, "revenue", rate * units)
            rates += stated(RATE, sheet, entry, "rate", cell(sheet, entry, "cost") / units)
    return revenue, rates


def _units(sheet: LowVoltageRates, entry: LowVoltageShare, turn: int, book: RateBook) -> Term | None:
    by_demand = entry.kw and is_by_demand(entry, book, next(iter(entry.kw.values())))
    name = "kw" if by_demand else "kwh" if entry.kwh else "units"
    keys = [*getattr(entry, name)]
    return cell(sheet, entry, f"{name} {keys[turn]}") if keys else None
