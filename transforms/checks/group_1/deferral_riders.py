"""The deferral riders. A class with a wholesale market participant has two."""

from collections.abc import Iterator

from ....model.accounts import CAPACITY, GLOBAL_ADJUSTMENT, NON_WMP, OUTSIDE_GROUP_1
from ....model.filing import Filing
from ....model.tables.group_1 import Allocations, DeferralRider, DeferralRiders, Determinants
from ...engine.rules import Rule, define
from ...engine.terms import ZERO, Term, given, missing, total
from ...normalise.rate_book import RateBook
from ..figures import Statement
from ..method import likeliest
from ..totalled import CARRIED, cell, column_totals, has, is_by_demand, repeats, stated
from .continuity import is_nil
from .on_tariff import over_months, to_tariff

RIDER = define(
    "group_1.rider",
    "error",
    "A Group 1 rider",
    "The class's amount, over a year's kWh or kW of those who pay it, times 12 over the months of recovery.",
)


def check_deferral_riders(sheet: DeferralRiders, filing: Filing, book: RateBook) -> Iterator[Statement]:
    volumes, allocations = filing.feeding(sheet, Determinants), filing.feeding(sheet, Allocations)
    for entry in sheet.lines:
        for column in ("kwh", "kw", "net_kwh", "net_kw"):
            yield from repeats(sheet, entry, column, volumes, column)
        yield from _amounts(sheet, entry, allocations, _has_participant(entry, volumes))
    yield from column_totals(sheet)

    def riders(a_year: Term) -> list[Rule]:
        return [rule for entry in sheet.lines for rule in _riders(sheet, entry, volumes, a_year, book)]

    yield from over_months(sheet.months, riders)
    for non_wmp, name in ((False, "deferral rider"), (True, "deferral rider for non-participants")):
        own = {e.rate_class: e.non_wmp_rider if non_wmp else e.rider for e in sheet.lines}
        priced = {rate_class: rider for rate_class, rider in own.items() if rate_class and rider}
        yield from to_tariff(name, "deferral", priced, sheet.months, filing, book, non_wmp)


def _has_participant(entry: DeferralRider, volumes: Determinants | None) -> bool | None:
    row = volumes.entry(entry.rate_class) if volumes else None
    pairs = [(each.kwh, each.net_kwh) for each in (row, entry) if each]
    said = {whole.printed != net.printed for whole, net in pairs if whole and net}
    return said.pop() if len(said) == 1 else None


def _amounts(
    sheet: DeferralRiders, entry: DeferralRider, allocations: Allocations | None, is_split: bool | None
) -> list[Rule]:
    row = allocations.entry(entry.rate_class) if allocations else None
    if allocations is None or row is None:
        return stated(CARRIED, sheet, entry, "amount", missing("the class's allocation"))
    accounts = [each for each in row.account if each not in (GLOBAL_ADJUSTMENT, CAPACITY, *OUTSIDE_GROUP_1)]

    def rules(apart: tuple[str, ...]) -> list[Rule]:
        own = [cell(allocations, row, f"account {each}") for each in accounts if each in apart]
        rest = [cell(allocations, row, f"account {each}") for each in accounts if each not in apart]
        return [
            *stated(CARRIED, sheet, entry, "amount", total(rest)),
            *stated(CARRIED, sheet, entry, "non_wmp_amount", total(own) if own else given(ZERO)),
        ]

    # A model may give every class two riders, or have no column for the second.
    if is_split and has(sheet, "non_wmp_amount"):
        return rules(NON_WMP)
    return [*likeliest(rules(apart) for apart in ((), NON_WMP))]


def _riders(
    sheet: DeferralRiders, entry: DeferralRider, volumes: Determinants | None, a_year: Term, book: RateBook
) -> Iterator[Rule]:
    unit = "kw" if is_by_demand(entry, book, entry.kw) else "kwh"
    for column, amount, volume in (("rider", "amount", unit), ("non_wmp_rider", "non_wmp_amount", f"net_{unit}")):
        if has(sheet, volume) or volumes is None:
            units = cell(sheet, entry, volume)
        else:
            units = cell(volumes, volumes.entry(entry.rate_class), volume)
        term = cell(sheet, entry, amount) / units * a_year
        if has(sheet, amount):
            yield from stated(
                RIDER, sheet, entry, column, given(ZERO) if is_nil(getattr(entry, amount)) and entry.whole else term
            )
