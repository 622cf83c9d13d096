"""Deferral and variance accounts, from their opening balances to the request for clearance."""

import calendar
from collections.abc import Iterator
from decimal import Decimal

from ....model.filing import Filing
from ....model.tables.deferral import (
    AccountTable,
    Column,
    Holds,
    InterestMonth,
    PrescribedInterest,
    RowRole,
    WorkformRow,
)
from ...engine.rules import Rule, define, skipped
from ...engine.terms import Term, either, exact, given, missing, shown, total
from ...normalise.rate_book import RateBook
from ..figures import Statement, all_hold, down_the_table
from . import headings
from .cells import cell, column_totals, columns, original, repeated, rows, same_row, stated

EARLIER_CLAIM = define(
    "deferral.earlier_claim",
    "error",
    "The earlier regulatory asset claim",
    "Principal is the sum of its parts, principal and interest make up the claim, and both move to account 1590.",
)
CONTINUITY = define(
    "deferral.continuity",
    "error",
    "An account's closing balance",
    "The opening balance plus the year's transactions, adjustments and transfers, for principal and for interest.",
)
OPENING = define(
    "deferral.opening", "error", "An account's opening balance", "Each year opens where the year before it closed."
)
INTEREST_RATE = define(
    "deferral.interest_rate",
    "error",
    "The rate at which interest is projected",
    "A month's interest is the prescribed rate times its days over 365. The effective rate is the sum of the months.",
)
PROJECTED = define(
    "deferral.projected_interest",
    "error",
    "Projected interest",
    "The account's principal times the effective rate for the period.",
)
CLAIM = define(
    "deferral.claim",
    "error",
    "An account's total claim",
    "Principal, plus interest to date and projected interest, less what has already been transferred.",
)
CLEARANCE = define(
    "deferral.clearance",
    "error",
    "The request for clearance",
    "It reverses each account's principal and interest as claimed, and moves their sum into account 1595.",
)

_ALL: tuple[RowRole, ...] = ("line", "subtotal", "total")
_BALANCES = (
    (headings.OPENING_PRINCIPAL, Holds.PRINCIPAL_MOVEMENT, headings.CLOSING_PRINCIPAL),
    (headings.OPENING_INTEREST, Holds.INTEREST_MOVEMENT, headings.CLOSING_INTEREST),
)


def check_accounts(filing: Filing, book: RateBook) -> Iterator[Statement]:
    for period in filing.sheets(PrescribedInterest):
        yield from _interest_rate(period)
    claim = None
    schedules: list[AccountTable] = []  # Those so far: where a workform is filed twice, each follows its own.
    for sheet in filing.sheets(AccountTable):
        # Totals come first, so that a mistake is followed down its column before the last row is added across.
        yield from column_totals(sheet)
        if sheet.kind == "regulatory_assets":
            yield from _earlier_claim(sheet)
        elif sheet.kind == "continuity":
            yield from _continuity(sheet, schedules, filing)
            schedules.append(sheet)
        elif sheet.kind == "claim":
            claim = sheet
            yield from _claim(sheet, _last_year(schedules), _periods(filing, sheet))
        elif sheet.kind == "clearance":
            yield from _clearance(sheet, claim)


def _last_year(schedules: list[AccountTable]) -> AccountTable | None:
    """The schedule of the latest year. One that is cut short of its closing balances cannot stand in for it."""
    return _closing(schedules, max((sheet.closes or sheet.opens or 0 for sheet in schedules), default=0))


def _periods(filing: Filing, claim: AccountTable) -> list[PrescribedInterest]:
    """Each printing of the final schedule has its own interest rates, before or after it."""
    claims, periods = filing.sheets(AccountTable, "claim"), filing.sheets(PrescribedInterest)
    count, at = len(periods) // len(claims), claims.index(claim)
    return periods[at * count : (at + 1) * count]


def _sum(sheet: AccountTable, entry: WorkformRow, names: list[Column]) -> Term:
    """A column headed as a disposition prints what leaves the account with the balance's own sign."""
    return total(-cell(sheet, entry, name) if name.disposition else cell(sheet, entry, name) for name in names)


def _earlier_claim(sheet: AccountTable) -> Iterator[Statement]:
    def across(column: Column, names: list[Column], negated: bool = False) -> list[Statement]:
        sums = [(entry, _sum(sheet, entry, names)) for entry in rows(sheet, *_ALL)]
        rules = [
            rule
            for entry, term in sums
            for rule in stated(EARLIER_CLAIM, sheet, entry, column, -term if negated else term)
        ]
        return [*rules]

    yield from across(headings.PRINCIPAL, [headings.OPENING_PRINCIPAL, *columns(sheet, Holds.PRINCIPAL_MOVEMENT)])
    yield from across(headings.TOTAL_CLAIM, [headings.PRINCIPAL, headings.OPENING_INTEREST, headings.LATER_INTEREST])
    yield from across(headings.PRINCIPAL_TRANSFERRED, [headings.PRINCIPAL], negated=True)
    yield from across(headings.INTEREST_TRANSFERRED, [headings.OPENING_INTEREST, headings.LATER_INTEREST], negated=True)


def _continuity(sheet: AccountTable, earlier: list[AccountTable], filing: Filing) -> Iterator[Statement]:
    for opening, movement, closing in _BALANCES:
        movements = columns(sheet, movement)
        # The first column is the opening principal, even where its heading cannot be read.
        unheaded = opening == headings.OPENING_PRINCIPAL and movements[:1] == sheet.columns[:1]
        names = movements if unheaded else [opening, *movements]
        if closing in sheet.columns:
            sums = [(entry, _sum(sheet, entry, names)) for entry in rows(sheet, *_ALL)]
            rules = [rule for entry, term in sums for rule in stated(CONTINUITY, sheet, entry, closing, term)]
            yield from rules
        else:
            item = f"{closing} in {sheet.title}"
            yield skipped(CONTINUITY, None, item, sheet.source, f"the {closing}, which is cut off")
        if sheet.opens:
            year = sheet.opens - 1
            before = _closing(earlier, year)
            for entry in rows(sheet) if before or _has_earlier_year(filing, year) else ():
                if before:
                    yield from repeated(sheet, entry, opening, before, closing, OPENING)
                else:
                    yield from stated(OPENING, sheet, entry, opening, missing(f"the {closing} of {year}, cut off"))


def _closing(schedules: list[AccountTable], year: int) -> AccountTable | None:
    return next((sheet for sheet in reversed(schedules) if sheet.closes == year), None)


def _has_earlier_year(filing: Filing, year: int) -> bool:
    return any(sheet.opens and sheet.opens <= year for sheet in filing.sheets(AccountTable, "continuity"))


def _interest_rate(sheet: PrescribedInterest) -> Iterator[Rule]:
    months = [
        Rule(INTEREST_RATE, None, f"interest for {entry.label}", entry.interest, _month_of_interest(entry))
        for entry in sheet.entries
    ]
    yield from months
    if effective := sheet.interest:
        item = f"effective rate from {sheet.entries[0].label}"
        as_shown = total(shown(month.figure, month.item) for month in months)
        yield Rule(INTEREST_RATE, None, item, effective, as_shown, adds_rows=True)
        if all_hold(months):  # The months' hidden digits are then known, which leaves less room.
            unrounded = total(month.term for month in months)
            yield Rule(INTEREST_RATE, None, f"{item}, unrounded", effective, unrounded, adds_rows=True)


def _month_of_interest(entry: InterestMonth) -> Term:
    if entry.month is None:
        return missing("the month, whose date cannot be read")
    rate = exact(entry.rate, f"prescribed rate for {entry.label}")
    for_days = rate * given(Decimal(entry.month.day), f"days in {entry.label}")
    return either(for_days / 365, for_days / 366) if calendar.isleap(entry.month.year) else for_days / 365


def _claim(
    sheet: AccountTable, last_year: AccountTable | None, periods: list[PrescribedInterest]
) -> Iterator[Statement]:
    names, projections = sheet.columns, columns(sheet, Holds.PROJECTED_INTEREST)
    parts = [headings.OPENING_PRINCIPAL, *columns(sheet, Holds.PRINCIPAL_MOVEMENT)]
    principal = headings.PRINCIPAL if headings.PRINCIPAL in names else headings.OPENING_PRINCIPAL
    rates = [period.interest for period in periods]
    if len(rates) != len(projections):
        rates = [None] * len(projections)
    for entry in rows(sheet):
        yield from repeated(sheet, entry, headings.OPENING_INTEREST, last_year, headings.CLOSING_INTEREST, OPENING)
        yield from repeated(sheet, entry, headings.OPENING_PRINCIPAL, last_year, headings.CLOSING_PRINCIPAL, OPENING)
        base = cell(sheet, entry, principal)
        if any(entry.cells[name].value for name in parts[1:] if name in entry.cells):
            base = either(base, cell(sheet, entry, headings.OPENING_PRINCIPAL))
        for column, rate in zip(projections, rates, strict=True):
            yield from stated(PROJECTED, sheet, entry, column, base * shown(rate, f"effective rate of {column}"))
    every = rows(sheet, *_ALL)
    if headings.OPENING_PRINCIPAL in names:
        yield from (
            rule for row in every for rule in stated(CLAIM, sheet, row, headings.PRINCIPAL, _sum(sheet, row, parts))
        )
    else:
        yield from _principal_without_its_parts(sheet, last_year)
    claims = [
        (entry, _claimed(sheet, entry, headings.PRINCIPAL) + _claimed(sheet, entry, headings.INTEREST))
        for entry in every
    ]
    rules = [rule for entry, term in claims for rule in stated(CLAIM, sheet, entry, headings.TOTAL_CLAIM, term)]
    yield from rules


def _principal_without_its_parts(sheet: AccountTable, last_year: AccountTable | None) -> list[Statement]:
    """The principal claimed is last year's closing principal, unless the columns that are cut off transfer some."""
    transfers = columns(sheet, Holds.INTEREST_MOVEMENT)
    if any(entry.cells[name].value for entry in rows(sheet) for name in transfers if name in entry.cells):
        last_year = None
    rules = [
        rule
        for row in rows(sheet)
        for rule in repeated(sheet, row, headings.PRINCIPAL, last_year, headings.CLOSING_PRINCIPAL, OPENING)
    ]
    return [*rules]


def _claimed(sheet: AccountTable, entry: WorkformRow, balance: Column) -> Term:
    if balance == headings.INTEREST:
        return _sum(
            sheet,
            entry,
            [headings.OPENING_INTEREST, *columns(sheet, Holds.INTEREST_MOVEMENT, Holds.PROJECTED_INTEREST)],
        )
    if headings.PRINCIPAL in sheet.columns:
        return cell(sheet, entry, headings.PRINCIPAL)
    return _sum(sheet, entry, [headings.OPENING_PRINCIPAL, *columns(sheet, Holds.PRINCIPAL_MOVEMENT)])


def _clearance(sheet: AccountTable, claim: AccountTable | None) -> Iterator[Statement]:
    for entry in rows(sheet, *_ALL):
        both = cell(sheet, entry, headings.PRINCIPAL) + cell(sheet, entry, headings.INTEREST)
        yield from stated(CLEARANCE, sheet, entry, headings.TOTAL_CLAIM, both)
    receiving = [entry for entry in rows(sheet)[-1:] if entry.account == "1595"]
    cleared = [entry for entry in rows(sheet) if entry not in receiving]
    moved: list[Rule] = []
    for column in (headings.PRINCIPAL, headings.INTEREST, headings.TOTAL_CLAIM):
        others = total(cell(sheet, entry, column) for entry in cleared)
        moved += [rule for entry in receiving for rule in stated(CLEARANCE, sheet, entry, column, -others)]
        for entry in cleared:
            for rule in stated(CLEARANCE, sheet, entry, column, -_as_claimed(claim, entry, column)):
                rule.role = "overall" if column == headings.TOTAL_CLAIM else "step"
                yield rule
    yield from down_the_table(moved)


def _as_claimed(claim: AccountTable | None, entry: WorkformRow, column: Column) -> Term:
    row = same_row(claim, entry)
    if claim is None or row is None:
        return missing("this account in the final continuity schedule")
    if column in claim.columns:
        return original(claim, row, column, entry.cells.get(column))
    return _claimed(claim, row, column)
