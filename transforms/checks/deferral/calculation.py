"""A rider: what its class must pay, over the volume on which it will be charged."""

from collections.abc import Iterator

from ....model.charges import rider_topic
from ....model.comparison import Comparison
from ....model.filing import Filing
from ....model.tables.deferral import (
    Allocation,
    Column,
    Holds,
    RiderCalculation,
    WorkformRow,
)
from ...engine.rules import Rule, define, skipped, state
from ...engine.terms import ZERO, Term, exact, given, missing, total, value_of
from ...normalise.rate_book import RateBook
from ..figures import Statement
from . import headings
from .allocation import volume_share
from .cells import CARRIED, cell, columns, lost_original, repeated, rows, same_row, stated
from .workform import Workform, is_global_adjustment, workforms

CLASS_TOTAL = define(
    "deferral.class_total",
    "error",
    "The amount that a class's rider recovers",
    "The sum of the amounts allocated to the class by kWh, by non-RPP kWh, and from accounts 1590 and 1595.",
)
RIDER = define(
    "deferral.rider",
    "error",
    "A deferral or variance account rider",
    "The class's total over its yearly kWh or kW, and over the years of recovery.",
)
NON_RPP = define(
    "deferral.non_rpp_volume",
    "error",
    "A non-RPP rider is divided by non-RPP volume",
    "A rider that only customers outside the Regulated Price Plan pay is not spread over the whole class's volume, "
    "which would recover too little.",
)

_BY_KWH = (1550, 1580, 1584, 1586, 1588)
_NON_RPP = {headings.KWH: headings.NON_RPP_KWH, headings.KW: headings.NON_RPP_KW}


def check_rider_calculations(filing: Filing, book: RateBook) -> Iterator[Statement]:
    for form in workforms(filing):
        for sheet in form.sheets:
            if isinstance(sheet, RiderCalculation):
                yield from _class_totals(sheet, form)
                for entry in rows(sheet):
                    yield from _rider(sheet, entry, form, book)


def _class_totals(sheet: RiderCalculation, form: Workform) -> Iterator[Statement]:
    parts = columns(sheet, Holds.ALLOCATED_BY_KWH, Holds.ALLOCATED_BY_NON_RPP_KWH, Holds.ACCOUNT)
    for entry in rows(sheet):
        for column in parts:
            yield from _allocated(sheet, entry, column, form)
        source = form.allocation(Holds.NON_RPP_KWH)
        if not parts and source and sheet.topic == "global_adjustment":
            yield from repeated(sheet, entry, headings.TOTAL, source, columns(source, Holds.ACCOUNT)[0])
    sums = [(entry, total(cell(sheet, entry, name) for name in parts)) for entry in rows(sheet, "line", "total")]
    rules = [rule for entry, term in sums if parts for rule in stated(CLASS_TOTAL, sheet, entry, headings.TOTAL, term)]
    yield from rules


def _allocated(sheet: RiderCalculation, entry: WorkformRow, column: Column, form: Workform) -> list[Rule]:
    if column == headings.ALLOCATED_BY_KWH:
        source = form.allocation(Holds.KWH)
        if source and headings.TOTAL not in source.columns and (row := same_row(source, entry)):
            return stated(CARRIED, sheet, entry, column, _allocated_by_kwh(source, row, form))
        return repeated(sheet, entry, column, source, headings.TOTAL)
    if column == headings.ALLOCATED_BY_NON_RPP_KWH:
        source = form.allocation(Holds.NON_RPP_KWH)
        if source is None:
            return stated(CARRIED, sheet, entry, column, lost_original(entry, "allocation"))
        return repeated(sheet, entry, column, source, columns(source, Holds.ACCOUNT)[0])
    sources = (other for other in form.allocations if column in other.columns)
    return repeated(sheet, entry, column, next(sources, None), column)


def _allocated_by_kwh(source: Allocation, row: WorkformRow, form: Workform) -> Term:
    """Where the allocation's last columns are cut off, they are worked from the claims."""
    printed = columns(source, Holds.ACCOUNT)
    amounts = [cell(source, row, column) for column in printed]
    for account in _BY_KWH:
        if Column(Holds.ACCOUNT, account) not in printed:
            claim = form.claim(str(account))
            whole = cell(*claim, headings.TOTAL_CLAIM) if claim else missing(f"the claim of account {account}")
            amounts.append((whole * volume_share(source, row)).named(f"allocation of account {account}"))
    return total(amounts)


def _unit_of(sheet: RiderCalculation, entry: WorkformRow, book: RateBook) -> str:
    """What the class's rider is charged on: as its row says, or its tariff, or its having any kW."""
    volumetric = book.charge("proposed", entry.rate_class, "distribution_volumetric")
    demand = any(entry.cells[name].value for name in (headings.KW, headings.NON_RPP_KW) if name in entry.cells)
    if not {headings.KW, headings.NON_RPP_KW} & set(sheet.columns) and entry.unit is None:
        return "$/kWh"
    return entry.unit or (volumetric and volumetric.unit) or ("$/kW" if demand else "$/kWh")


def _rider(sheet: RiderCalculation, entry: WorkformRow, form: Workform, book: RateBook) -> Iterator[Statement]:
    unit = _unit_of(sheet, entry, book)
    measure = headings.CUSTOMERS if unit == "$" else headings.KWH if unit == "$/kWh" else headings.KW
    whole = measure if measure in sheet.columns else headings.VOLUME
    own = next((name for name in (_NON_RPP.get(measure), headings.NON_RPP_VOLUME) if name in sheet.columns), None)
    non_rpp = _is_non_rpp(sheet, entry, book)
    divisor = own if own and (non_rpp or whole not in sheet.columns) else whole

    def over(column: Column) -> Term:
        amount, volume = cell(sheet, entry, headings.TOTAL), cell(sheet, entry, column)
        if value_of(amount) == 0 == value_of(volume):
            return given(ZERO, "nothing to recover")
        return amount / (volume * _years(sheet) * 12 if unit == "$" else volume * _years(sheet))

    rules = stated(RIDER, sheet, entry, headings.RIDER, over(divisor))
    for rule in rules:
        rule.unsigned = True
        rule.places = max(row.cells[headings.RIDER].places for row in rows(sheet) if headings.RIDER in row.cells)
        spread = value_of(over(whole)) if divisor != whole else None
        if spread is not None and abs(spread - rule.figure.value) <= rule.figure.slack:
            rule.check, rule.cause = NON_RPP, "divided by all volume"
            rule.suspects = [(rule.figure.value, "division by the whole class's volume")]
    yield from rules
    if non_rpp and unit != "$" and rules and rules[0].figure.value and rules[0].check is RIDER:
        yield _volume_is_non_rpp(entry, divisor, measure, form)


def _years(sheet: RiderCalculation) -> Term:
    if sheet.months:
        return exact(sheet.months, "recovery period in months") / 12
    return exact(sheet.years, "recovery period in years")


def _is_non_rpp(sheet: RiderCalculation, entry: WorkformRow, book: RateBook) -> bool:
    """A rider for all may include global adjustment. What counts is who pays it."""
    topic = sheet.topic
    charges = [charge for charge in book.charges("proposed", entry.rate_class) if charge.key == headings.RIDER]
    lines = [charge for charge in charges if rider_topic(charge.description) == topic]
    return topic == "global_adjustment" or (bool(lines) and all("non_rpp" in line.conditions for line in lines))


def _volume_is_non_rpp(entry: WorkformRow, divisor: Column, measure: Column, form: Workform) -> Comparison:
    def volume(column: Column) -> Term:
        sheet = form.first_printing(column)
        row = same_row(sheet, entry) if sheet and not is_global_adjustment(sheet) else None
        return cell(sheet, row, column) if sheet and row else missing(str(column))

    item, used = "volume of the non-RPP rider", entry.cells.get(divisor)
    kwh, non_rpp, whole = (value_of(volume(column)) for column in (headings.KWH, headings.NON_RPP_KWH, measure))
    if used is None or not kwh or non_rpp is None or whole is None:
        return skipped(NON_RPP, entry.rate_class, item, entry.source, "the class's whole and non-RPP volumes")
    spread = abs(used.value - whole) < 1 and kwh - non_rpp >= 1
    message = (
        f"Only non-RPP customers pay this rider, but it is divided by the whole class's {used} {measure}. "
        f"They use {non_rpp:,.0f} of its {kwh:,.0f} kWh, "
        f"so about {non_rpp / kwh:.0%} of the balance would be recovered."
    )
    filed = "the whole class's volume" if spread else "non-RPP volume"
    return state(
        NON_RPP, entry.rate_class, item, used.source, filed, "non-RPP volume", message, "divided by all volume"
    )
