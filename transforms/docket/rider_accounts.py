"""Each rider of a rate model, traced back to the balances that it recovers. The figures are as filed."""

from collections.abc import Iterator

from ...model.accounts import CAPACITY, CLASS_B_ACCOUNTS, GLOBAL_ADJUSTMENT, NON_WMP, OUTSIDE_GROUP_1, is_same_account
from ...model.charges import tariff_places
from ...model.docket import Portion, TracedRider
from ...model.figure import Figure
from ...model.filing import Filing
from ...model.tables.group_1 import Allocations, ClassBRiders, Continuity, DeferralRiders, Transition
from ...model.tables.shared_tax import TaxChange, TaxRiders
from ...model.worksheet import Worksheet
from ..checks.totalled import is_by_demand
from ..normalise.rate_book import RateBook


def traced_riders(filing: Filing) -> list[TracedRider]:
    """Of the last version of the model. A class with nothing to recover has none."""
    filing = filing.version(filing.versions)
    book = RateBook(filing)
    riders = [
        *(each for sheet in filing.sheets(DeferralRiders) for each in _deferral(sheet, filing, book)),
        *(each for sheet in filing.sheets(ClassBRiders) for each in _class_b(sheet, filing, book)),
        *(each for sheet in filing.sheets(TaxRiders) for each in _tax(sheet, filing, book)),
    ]
    return [each for each in riders if each.rate.value or (each.amount and each.amount.value)]


def _portion(sheet: Worksheet, filing: Filing, account: str, allocated: Figure | None) -> Portion:
    """An allocation of 1595 that names no vintage has several balances behind it, and is given none."""
    schedule = filing.feeding(sheet, Continuity)
    lines = [e for e in (schedule.accounts.values() if schedule else ()) if is_same_account(e.account, account)]
    lines = [each for each in lines if each.claim and each.claim.value] or lines
    if len(lines) != 1:
        return Portion(account, allocated)
    return Portion(account, allocated, lines[0].claim, lines[0].principal, lines[0].total_interest)


def _deferral(sheet: DeferralRiders, filing: Filing, book: RateBook) -> Iterator[TracedRider]:
    allocations = filing.feeding(sheet, Allocations)
    for entry in sheet.lines:
        row = allocations.entry(entry.rate_class) if allocations else None
        portions = [
            _portion(sheet, filing, account, figure)
            for account, figure in (row.account.items() if row else ())
            if figure.value and account not in (GLOBAL_ADJUSTMENT, CAPACITY, *OUTSIDE_GROUP_1)
        ]
        apart = NON_WMP if entry.non_wmp_amount and entry.non_wmp_amount.value else ()
        unit = "kW" if is_by_demand(entry, book, entry.kw) else "kWh"
        whole, net = (entry.kw, entry.net_kw) if unit == "kW" else (entry.kwh, entry.net_kwh)
        for name, rate, amount, units in (
            ("deferral", entry.rider, entry.amount, whole),
            ("non_wmp", entry.non_wmp_rider, entry.non_wmp_amount, net),
        ):
            own = [each for each in portions if (each.account in apart) == (name == "non_wmp")]
            if rate and entry.rate_class:
                yield TracedRider(name, entry.rate_class, rate, amount, units, unit, sheet.months, own)


def _class_b(sheet: ClassBRiders, filing: Filing, book: RateBook) -> Iterator[TracedRider]:
    moved = next((each.amount for each in filing.sheets(Transition) if each.topic == sheet.kind), None)
    for entry in sheet.lines:
        by_demand = sheet.kind == "capacity" and entry.kw and is_by_demand(entry, book, entry.kw)
        units, unit = (entry.kw, "kW") if by_demand else (entry.kwh, "kWh")
        portion = _portion(sheet, filing, CLASS_B_ACCOUNTS[sheet.kind], entry.amount)._replace(set_aside=moved)
        if entry.rider and entry.rate_class:
            yield TracedRider(
                sheet.kind, entry.rate_class, entry.rider, entry.amount, units, unit, sheet.months, [portion]
            )


def _tax(sheet: TaxRiders, filing: Filing, book: RateBook) -> Iterator[TracedRider]:
    change = filing.feeding(sheet, TaxChange)
    for entry in sheet.lines:
        by_volume = "kW" if is_by_demand(entry, book, entry.kw) else "kWh"
        unit = "customers" if entry.rider and entry.rider.places == tariff_places("$") else by_volume
        units, portion = getattr(entry, unit.lower()), Portion(None, entry.amount, change and change.shared)
        if entry.rider and entry.rate_class:
            yield TracedRider("tax", entry.rate_class, entry.rider, entry.amount, units, unit, sheet.months, [portion])
