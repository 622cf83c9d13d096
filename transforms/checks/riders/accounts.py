"""Deferral and variance accounts, from their opening balances to the request for clearance."""

import calendar
from collections.abc import Iterator
from decimal import Decimal

from ....model.filing import Filing
from ....model.worksheet import Entry, Worksheet
from ...rate_book import RateBook
from ...rules import Rule, define, skipped
from ...terms import Term, either, exact, given, missing, shown, total
from .cells import (
    Statement,
    all_hold,
    cell,
    column_totals,
    columns,
    copied,
    original,
    rows,
    same_row,
    stated,
    unless_a_row_is_lost,
    unless_most_fail,
)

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

_ALL = ("line", "subtotal", "total")
_BALANCES = ("principal", "interest")


def check_accounts(filing: Filing, book: RateBook) -> Iterator[Statement]:
    claim = None
    for sheet in filing.worksheets:
        # Totals come first, so that a mistake is followed down its column before the last row is added across.
        if sheet.kind in ("regulatory_assets", "continuity", "claim", "clearance"):
            yield from column_totals(sheet)
        if sheet.kind == "regulatory_assets":
            yield from _earlier_claim(sheet)
        elif sheet.kind == "continuity":
            yield from _continuity(sheet, filing)
        elif sheet.kind == "prescribed_interest":
            yield from _interest_rate(sheet)
        elif sheet.kind == "claim":
            claim = sheet
            yield from _claim(sheet, _last_year(filing, sheet), _periods(filing, sheet))
        elif sheet.kind == "clearance":
            yield from _clearance(sheet, claim)


def _last_year(filing: Filing, claim: Worksheet) -> Worksheet | None:
    """The schedule of the latest year. One that is cut short of its closing balances cannot stand in for it."""
    earlier = filing.worksheets[: filing.worksheets.index(claim)]
    years = [
        sheet.words.get("closes") or sheet.words.get("opens", "") for sheet in earlier if sheet.kind == "continuity"
    ]
    return _closing(filing, max(years, default=""), claim)


def _periods(filing: Filing, claim: Worksheet) -> list[Worksheet]:
    """Each printing of the final schedule has its own interest rates."""
    claims, periods = list(filing.sheets("claim")), list(filing.sheets("prescribed_interest"))
    count, at = len(periods) // len(claims), claims.index(claim)
    return periods[at * count : (at + 1) * count]


def _sum(sheet: Worksheet, entry: Entry, names: list[str]) -> Term:
    """A column headed as a disposition prints what leaves the account with the balance's own sign."""
    return total(-cell(sheet, entry, name) if "disposition" in name else cell(sheet, entry, name) for name in names)


def _earlier_claim(sheet: Worksheet) -> Iterator[Statement]:
    def across(column: str, names: list[str], negated: bool = False) -> list[Statement]:
        sums = [(entry, _sum(sheet, entry, names)) for entry in rows(sheet, *_ALL)]
        rules = [
            rule
            for entry, term in sums
            for rule in stated(EARLIER_CLAIM, sheet, entry, column, -term if negated else term)
        ]
        return unless_most_fail(rules, "a column")

    yield from across("principal", ["opening principal", *columns(sheet, "principal movement")])
    yield from across("total claim", ["principal", "opening interest", "later interest"])
    yield from across("principal transferred", ["principal"], negated=True)
    yield from across("interest transferred", ["opening interest", "later interest"], negated=True)


def _continuity(sheet: Worksheet, filing: Filing) -> Iterator[Statement]:
    for balance in _BALANCES:
        opening, closing = f"opening {balance}", f"closing {balance}"
        movements = columns(sheet, f"{balance} movement")
        # The first column is the opening principal, even where its heading cannot be read.
        names = movements if balance == "principal" and movements[:1] == columns(sheet)[:1] else [opening, *movements]
        if closing in columns(sheet):
            sums = [(entry, _sum(sheet, entry, names)) for entry in rows(sheet, *_ALL)]
            rules = [rule for entry, term in sums for rule in stated(CONTINUITY, sheet, entry, closing, term)]
            yield from unless_most_fail(rules, "a column")
        else:
            item = f"{closing} in {sheet.words['title']}"
            yield skipped(CONTINUITY, None, item, sheet.source, f"the {closing}, which is cut off")
        if "opens" in sheet.words:
            year = int(sheet.words["opens"]) - 1
            before = _closing(filing, str(year), sheet)
            for entry in rows(sheet) if before or _has_earlier_year(filing, year) else ():
                if before:
                    yield from copied(sheet, entry, opening, before, closing, OPENING)
                else:
                    yield from stated(OPENING, sheet, entry, opening, missing(f"the {closing} of {year}, cut off"))


def _closing(filing: Filing, year: str, later: Worksheet) -> Worksheet | None:
    """The schedule that closes a year. Where a workform is filed twice, the one that a later sheet follows."""
    earlier = filing.worksheets[: filing.worksheets.index(later)]
    return next((sheet for sheet in reversed(earlier) if sheet.words.get("closes") == year), None)


def _has_earlier_year(filing: Filing, year: int) -> bool:
    return any(int(sheet.words.get("opens", year + 1)) <= year for sheet in filing.sheets("continuity"))


def _interest_rate(sheet: Worksheet) -> Iterator[Rule]:
    months = [
        Rule(INTEREST_RATE, None, f"interest for {entry.label}", entry.figures["interest"], _month_of_interest(entry))
        for entry in sheet.entries
    ]
    yield from months
    if effective := sheet.figures.get("interest"):
        item = f"effective rate from {sheet.entries[0].label}"
        yield Rule(INTEREST_RATE, None, item, effective, total(shown(month.figure, month.item) for month in months))
        if all_hold(months):  # The months' hidden digits are then known, which leaves less room.
            yield Rule(INTEREST_RATE, None, f"{item}, unrounded", effective, total(month.term for month in months))


def _month_of_interest(entry: Entry) -> Term:
    if "days" not in entry.words:
        return missing("the month, whose date cannot be read")
    rate = exact(entry.figures["rate"], f"prescribed rate for {entry.label}")
    for_days = rate * given(Decimal(entry.words["days"]), f"days in {entry.label}")
    return either(for_days / 365, for_days / 366) if calendar.isleap(int(entry.words["year"])) else for_days / 365


def _claim(sheet: Worksheet, last_year: Worksheet | None, periods: list[Worksheet]) -> Iterator[Statement]:
    names, projections = columns(sheet), columns(sheet, "projected interest")
    parts = ["opening principal", *columns(sheet, "principal movement")]
    principal = "principal" if "principal" in names else "opening principal"
    rates = [period.figures.get("interest") for period in periods]
    if len(rates) != len(projections):
        rates = [None] * len(projections)
    for entry in rows(sheet):
        yield from copied(sheet, entry, "opening interest", last_year, "closing interest", OPENING)
        yield from copied(sheet, entry, "opening principal", last_year, "closing principal", OPENING)
        base = cell(sheet, entry, principal)
        if any(entry.figures[name].value for name in parts[1:] if name in entry.figures):
            base = either(base, cell(sheet, entry, "opening principal"))
        for column, rate in zip(projections, rates, strict=True):
            yield from stated(PROJECTED, sheet, entry, column, base * shown(rate, f"effective rate of {column}"))
    every = rows(sheet, *_ALL)
    if "opening principal" in names:
        yield from (rule for row in every for rule in stated(CLAIM, sheet, row, "principal", _sum(sheet, row, parts)))
    else:
        yield from _principal_without_its_parts(sheet, last_year)
    claims = [(entry, _claimed(sheet, entry, "principal") + _claimed(sheet, entry, "interest")) for entry in every]
    rules = [rule for entry, term in claims for rule in stated(CLAIM, sheet, entry, "total claim", term)]
    yield from unless_most_fail(rules, "a column")


def _principal_without_its_parts(sheet: Worksheet, last_year: Worksheet | None) -> list[Statement]:
    """The principal claimed is last year's closing principal, unless the columns that are cut off transfer some."""
    transfers = columns(sheet, "interest movement")
    if any(entry.figures[name].value for entry in rows(sheet) for name in transfers if name in entry.figures):
        last_year = None
    rules = [
        rule for row in rows(sheet) for rule in copied(sheet, row, "principal", last_year, "closing principal", OPENING)
    ]
    return unless_most_fail(rules, "a transfer of principal")


def _claimed(sheet: Worksheet, entry: Entry, balance: str) -> Term:
    if balance == "interest":
        return _sum(sheet, entry, ["opening interest", *columns(sheet, "interest movement", "projected interest")])
    if "principal" in columns(sheet):
        return cell(sheet, entry, "principal")
    return _sum(sheet, entry, ["opening principal", *columns(sheet, "principal movement")])


def _clearance(sheet: Worksheet, claim: Worksheet | None) -> Iterator[Statement]:
    for entry in rows(sheet, *_ALL):
        both = cell(sheet, entry, "principal") + cell(sheet, entry, "interest")
        yield from stated(CLEARANCE, sheet, entry, "total claim", both)
    receiving = [entry for entry in rows(sheet)[-1:] if entry.words.get("account") == "1595"]
    cleared = [entry for entry in rows(sheet) if entry not in receiving]
    moved: list[Rule] = []
    for column in (*_BALANCES, "total claim"):
        others = total(cell(sheet, entry, column) for entry in cleared)
        moved += [rule for entry in receiving for rule in stated(CLEARANCE, sheet, entry, column, -others)]
        for entry in cleared:
            for rule in stated(CLEARANCE, sheet, entry, column, -_as_claimed(claim, entry, column)):
                rule.role = "overall" if column == "total claim" else "step"
                yield rule
    yield from unless_a_row_is_lost(sheet, moved)


def _as_claimed(claim: Worksheet | None, entry: Entry, column: str) -> Term:
    row = same_row(claim, entry)
    if claim is None or row is None:
        return missing("this account in the final continuity schedule")
    if column in columns(claim):
        return original(claim, row, column, entry.figures.get(column))
    return _claimed(claim, row, column)
