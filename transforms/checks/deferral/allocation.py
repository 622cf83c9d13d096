"""The threshold test, and the allocation of each account's claim to the rate classes."""

from collections import Counter
from collections.abc import Iterator
from decimal import Decimal

from ....model.comparison import Comparison
from ....model.filing import Filing
from ....model.rate_classes import class_key
from ....model.tables.deferral import (
    Allocation,
    Column,
    Holds,
    ThresholdTest,
    WorkformRow,
    WorkformTable,
)
from ...engine.rules import Rule, define, state
from ...engine.terms import Term, exact, given, missing, shown, total, value_of
from ...normalise.rate_book import RateBook
from ..figures import Statement, all_hold
from . import headings
from .cells import CARRIED, cell, column_totals, columns, original, repeated, rows, same_row, stated, total_row
from .workform import Workform, is_global_adjustment, workforms

PER_KWH = define(
    "deferral.claim_per_kwh", "error", "The claim per kWh in the threshold test", "The total claim over total kWh."
)
THRESHOLD = define(
    "deferral.threshold",
    "note",
    "Balances are disposed of only above the threshold",
    "Points out riders that are calculated although the claim is within $0.001 a kWh, either way.",
)
SHARE = define(
    "deferral.share",
    "error",
    "A class's share",
    "Its kWh or non-RPP kWh over the total, or its part of the earlier claim that account 1590 or 1595 recovered.",
)
ALLOCATION = define(
    "deferral.allocation",
    "error",
    "The amount allocated to a class",
    "The account's claim times the class's unrounded share: of kWh for accounts 1550, 1580, 1584, 1586 and 1588, "
    "of non-RPP kWh for global adjustment, and of the earlier claim for 1590 and 1595.",
)

_THRESHOLD = Decimal("0.001")
_DETERMINANTS = (headings.KWH, headings.KW, headings.NON_RPP_KWH, headings.SHARE_1590, headings.SHARE_1595)


def check_allocations(filing: Filing, book: RateBook) -> Iterator[Statement]:
    for form in workforms(filing):
        for sheet in form.class_tables:
            yield from _determinants(sheet, form)
            yield from column_totals(sheet, (name for name in sheet.columns if name != headings.RIDER))
            if sheet.kind == "earlier_shares":
                yield from _earlier_shares(sheet, form.sheet("regulatory_assets"))
            elif isinstance(sheet, ThresholdTest):
                yield from _threshold_test(sheet, form)
            elif isinstance(sheet, Allocation):
                yield from _allocation(sheet, form)


def _determinants(sheet: WorkformTable, form: Workform) -> Iterator[Rule]:
    """A global adjustment rider may head its non-RPP volumes as plain kWh; its own check tells which they are."""
    for column in () if is_global_adjustment(sheet) else _DETERMINANTS:
        first = form.first_printing(column)
        if first is None or first is sheet or column not in sheet.columns:
            continue
        # These are printed only twice, and it is the second printing that has a total to bear it out.
        copy, source = (first, sheet) if column in (headings.KW, headings.NON_RPP_KWH) else (sheet, first)
        for entry in rows(copy):
            if entry.cells.get(column) and (entry.cells[column].value or same_row(source, entry)):
                yield from repeated(copy, entry, column, source, column)


def _whole(sheet: WorkformTable, column: Column) -> Term:
    last = total_row(sheet)
    if last and column in last.cells:
        return cell(sheet, last, column)
    return total(cell(sheet, entry, column) for entry in rows(sheet)).named(f"total {column}")


def _earlier_shares(sheet: WorkformTable, assets: WorkformTable | None) -> Iterator[Rule]:
    whole = _whole(sheet, headings.TOTAL)
    shares = [
        rule
        for row in rows(sheet)
        for rule in stated(SHARE, sheet, row, headings.SHARE, cell(sheet, row, headings.TOTAL) / whole)
    ]
    yield from _by_share(shares)
    yield from _shares_are_whole(sheet, headings.SHARE) if all_hold(shares) else ()
    last = total_row(sheet)
    if last and assets and (claimed := total_row(assets)):
        # Recoveries to date, where there were any, come off the claim before it is shared.
        rules = stated(
            CARRIED,
            sheet,
            last,
            headings.TOTAL,
            original(assets, claimed, headings.TOTAL_CLAIM, last.cells.get(headings.TOTAL)),
        )
        yield from rules if all_hold(rules) else ()


def _threshold_test(sheet: ThresholdTest, form: Workform) -> Iterator[Statement]:
    claim, per_kwh, final = sheet.claim, sheet.claim_per_kwh, form.sheet("claim")
    if claim:
        last = total_row(final) if final else None
        term = (
            original(final, last, headings.TOTAL_CLAIM, claim)
            if final and last
            else missing("the final continuity schedule")
        )
        yield Rule(CARRIED, None, "total claim in the threshold test", claim, term)
    if per_kwh:
        term = shown(claim, "total claim") / _whole(sheet, headings.KWH)
        yield Rule(PER_KWH, None, "total claim per kWh", per_kwh, term, unsigned=True)
        if (worked := value_of(term)) is not None and abs(worked - per_kwh.value) <= 2 * per_kwh.slack:
            yield from _disposed_below_threshold(worked, sheet, form)


def _disposed_below_threshold(per_kwh: Decimal, sheet: WorkformTable, form: Workform) -> Iterator[Comparison]:
    calculation = form.sheet("rider_calculation")
    if calculation and any(row.cells[headings.RIDER].value for row in rows(calculation) if headings.RIDER in row.cells):
        message = f"The claim is {per_kwh:.6f} a kWh, within the threshold of {_THRESHOLD}, yet riders dispose of it."
        filed = "over the threshold" if abs(per_kwh) >= _THRESHOLD else "within the threshold"
        yield state(THRESHOLD, None, "threshold test", sheet.source, filed, "over the threshold", message)


def _account_of(column: Column, sheet: Allocation) -> str:
    """Global adjustment is a sub-account of 1588, and goes by that number."""
    return "global adjustment" if sheet.basis == Holds.NON_RPP_KWH else str(column.number)


def _balance(form: Workform, sheet: Allocation, column: Column) -> Term:
    """What is to be allocated: the account's claim, or failing that the foot of its column."""
    claim = form.claim(_account_of(column, sheet))
    return cell(*claim, headings.TOTAL_CLAIM) if claim else _whole(sheet, column)


def volume_share(sheet: Allocation, entry: WorkformRow) -> Term:
    return cell(sheet, entry, Column(sheet.basis)) / _whole(sheet, Column(sheet.basis))


def _allocation(sheet: Allocation, form: Workform) -> Iterator[Statement]:
    basis, accounts, last = Column(sheet.basis), columns(sheet, Holds.ACCOUNT), total_row(sheet)
    by_volume = basis in (headings.KWH, headings.NON_RPP_KWH)
    unrounded = _unrounded_shares(sheet, form) if basis == headings.SHARE_1590 else {}
    rules: list[Rule] = []
    for entry in rows(sheet):
        if by_volume:
            share = volume_share(sheet, entry)
            rules += stated(SHARE, sheet, entry, headings.SHARE, share)
        elif entry in unrounded:
            shares = _recovery_share(sheet, entry, unrounded[entry], form)
            rules += shares
            share = unrounded[entry] if all_hold(shares) else cell(sheet, entry, basis)
        else:
            share = cell(sheet, entry, basis)
        for column in accounts:
            amount = _balance(form, sheet, column)
            for rule in stated(ALLOCATION, sheet, entry, column, amount * share):
                if entry in unrounded:
                    _suspect_rounded_share(rule, amount * exact(entry.cells.get(basis), sheet.basis))
                rules.append(rule)
    yield from rules
    for entry in rows(sheet, "line", "total"):
        yield from stated(
            ALLOCATION, sheet, entry, headings.TOTAL, total(cell(sheet, entry, name) for name in accounts)
        )
    if not all_hold(rules):
        return  # Once a class's share or amount is wrong, the foot of its column says nothing more.
    yield from _shares_are_whole(sheet, headings.SHARE if by_volume else basis)
    for column in accounts:
        if last and (claim := form.claim(_account_of(column, sheet))):
            yield from stated(
                CARRIED, sheet, last, column, original(*claim, headings.TOTAL_CLAIM, last.cells.get(column))
            )


def _shares_are_whole(sheet: WorkformTable, column: Column) -> list[Rule]:
    """The shares of an account with nothing to allocate are all nil."""
    last, shared = total_row(sheet), any(value_of(cell(sheet, entry, column)) for entry in rows(sheet))
    return stated(SHARE, sheet, last, column, given(Decimal(1), "the whole")) if last and shared else []


def _recovery_share(sheet: WorkformTable, entry: WorkformRow, share: Term, form: Workform) -> list[Rule]:
    rules = stated(SHARE, sheet, entry, headings.SHARE_1590, share)
    first = form.first_printing(headings.SHARE_1590)
    if first and first is not sheet and (row := same_row(first, entry)):
        rules = stated(SHARE, first, row, headings.SHARE_1590, share) + rules
    for rule in rules:
        rule.sought_in = tuple(figure.source for figure in rule.inputs)
    return _by_share(rules)


def _by_share(rules: list[Rule]) -> list[Rule]:
    """A wrong share is one finding, in however many tables it stands."""
    for rule in rules:
        rule.cause = f"share|{rule.figure}"
    return rules


def _suspect_rounded_share(rule: Rule, from_rounded: Term) -> None:
    if (value := value_of(from_rounded)) is not None and abs(value - rule.figure.value) <= 1:
        rule.suspects, rule.cause = [(rule.figure.value, "a rounded share")], "rounded shares"


def _unrounded_shares(sheet: WorkformTable, form: Workform) -> dict[WorkformRow, Term]:
    """Each class's part of the earlier claim, whose classes had other names.

    Where several printed shares do not fit, the filer has mapped the old classes to today's in another way.
    """
    earlier = form.sheet("earlier_shares")
    if earlier is None:
        return {}
    keys = Counter(class_key(entry.rate_class) for entry in rows(sheet))
    shares = {}
    for entry in rows(sheet):
        key = class_key(entry.rate_class)
        claims = [cell(earlier, old, headings.TOTAL) for old in rows(earlier) if class_key(old.label) == key]
        if claims and keys[key] == 1:
            shares[entry] = (total(claims) / _whole(earlier, headings.TOTAL)).named("share of the earlier claim")
    rules = [
        rule for entry, share in shares.items() for rule in stated(SHARE, sheet, entry, headings.SHARE_1590, share)
    ]
    misfits = sum(not all_hold([rule]) for rule in rules)
    return shares if misfits < 2 else {}
