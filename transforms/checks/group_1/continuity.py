"""Each account from its opening balance to its claim."""

from collections.abc import Iterator

from ....model.accounts import CLASS_A_CAPACITY, GLOBAL_ADJUSTMENT, OUTSIDE_GROUP_1, is_same_account
from ....model.figure import Figure
from ....model.filing import Filing
from ....model.tables.group_1 import Account, Continuity
from ....model.worksheet import Worksheet
from ...engine.rules import Rule, define, state
from ...engine.terms import ZERO, Term, given, missing, total
from ..figures import Statement, as_copied
from ..method import likeliest
from ..totalled import CARRIED, cell, column_totals, figure_of, place, stated

BALANCE = define(
    "group_1.balance",
    "error",
    "A Group 1 account's balance",
    "Principal and interest each close at the opening, plus transactions and adjustments, less dispositions; and "
    "open the next year at that. The filing year's dispositions are then taken off.",
)
CLAIM = define(
    "group_1.claim",
    "error",
    "A Group 1 account's claim",
    "The remaining principal and interest, with projected interest; or nil, where the account is marked No.",
)
VARIANCE = define(
    "group_1.variance",
    "error",
    "An account's variance from its reported balance",
    "The balance reported to the OEB, less closing principal and interest.",
)
UNRECONCILED = define(
    "group_1.unreconciled",
    "note",
    "An account differs from its reported balance",
    "The schedule itself shows a variance of more than a dollar, which the applicant should explain.",
)


def check_continuity(sheet: Continuity) -> Iterator[Statement]:
    accounts = sheet.accounts
    for entry in accounts.values():
        yield from _years(sheet, entry)
        yield from _claim(sheet, entry)
        if entry.variance and abs(entry.variance.value) > 1 and not entry.variance.doubt:
            message = f"Account {entry.account} differs by {entry.variance} from the balance reported to the OEB."
            item, source = f"variance of account {entry.account}", entry.variance.source
            yield state(UNRECONCILED, None, item, source, str(entry.variance), "0", message)
    yield from likeliest(_variances(sheet, sign) for sign in (1, -1))
    for at, entry in enumerate(sheet.entries):
        first = accounts.get(entry.account or "")
        if entry.is_total:
            above = [each for each in sheet.entries[:at] if each in accounts.values()]
            yield from likeliest([*column_totals(sheet, entry, lines)] for lines in _parts(above))
        elif first and first is not entry and entry.account == GLOBAL_ADJUSTMENT:
            for column, copy in entry.figures():
                if original := figure_of(first, column):
                    term = as_copied(original, place(sheet, first, column), copy)
                    yield Rule(CARRIED, None, f"{place(sheet, entry, column)}, where it is shown again", copy, term)


def _parts(above: list[Account]) -> list[list[Account]]:
    """What a total may add. Its label is too freely worded to say."""
    group_1 = [each for each in above if each.account not in OUTSIDE_GROUP_1]
    return [above, group_1, *([e for e in each if e.account != GLOBAL_ADJUSTMENT] for each in (above, group_1))]


def _closing(sheet: Continuity, entry: Account, part: str) -> Term:
    last = next((each for each in reversed(entry.balances) if each.part == part), None)
    return cell(sheet, entry, last.column("closing")) if last else missing(f"the closing {part}")


def _years(sheet: Continuity, entry: Account) -> Iterator[Rule]:
    before = {}
    for balance in entry.balances:
        moves = [cell(sheet, entry, balance.column(name)) for name in ("opening", *balance.added)]
        moves += [-cell(sheet, entry, balance.column(name)) for name in balance.disposed]
        yield from stated(BALANCE, sheet, entry, balance.column("closing"), total(moves))
        last, before[balance.part] = before.get(balance.part), balance
        if last and last.closing and balance.opening:
            term = as_copied(last.closing, place(sheet, entry, last.column("closing")), balance.opening)
            yield from stated(BALANCE, sheet, entry, balance.column("opening"), term)
    for part in (part for part in ("principal", "interest") if f"{part}_disposed" in sheet.columns):
        left = _closing(sheet, entry, part) - cell(sheet, entry, f"{part}_disposed")
        yield from stated(BALANCE, sheet, entry, part, left)


def remaining(sheet: Continuity, entry: Account, part: str) -> Term:
    """The principal or interest that the filing year's disposition leaves."""
    if part in sheet.columns:
        return cell(sheet, entry, part)
    return _closing(sheet, entry, part) - cell(sheet, entry, f"{part}_disposed")


def projected(sheet: Continuity, entry: Account) -> list[Term]:
    return [cell(sheet, entry, f"projected_interest {key}") for key in entry.projected_interest]


def _claim(sheet: Continuity, entry: Account) -> Iterator[Rule]:
    interest = total([remaining(sheet, entry, "interest"), *projected(sheet, entry)])
    if "projected_interest" not in sheet.columns:
        interest = missing("the projected interest")
    yield from stated(CLAIM, sheet, entry, "total_interest", interest)
    interest = cell(sheet, entry, "total_interest") if entry.total_interest else interest
    claim = remaining(sheet, entry, "principal") + interest
    if entry.claimed is False:
        claim = given(ZERO, "claim of an account that is marked No")
    elif entry.claimed is None and entry.claim and not entry.claim.value and _may_be_left(sheet, entry):
        return
    yield from stated(CLAIM, sheet, entry, "claim", claim)


def _may_be_left(sheet: Continuity, entry: Account) -> bool:
    """An account may go unclaimed with no mark against it."""
    unmarked = all(each.claimed is None for each in sheet.lines)
    return unmarked or entry.account == CLASS_A_CAPACITY or (entry.account or "").startswith("1595")


def _variances(sheet: Continuity, sign: int) -> list[Rule]:
    rules = []
    for entry in sheet.accounts.values() if "reported" in sheet.columns else ():
        closing = _closing(sheet, entry, "principal") + _closing(sheet, entry, "interest")
        reported = cell(sheet, entry, "reported")
        rules += stated(VARIANCE, sheet, entry, "variance", reported - closing if sign > 0 else closing - reported)
    return rules


def claims_feeding(sheet: Worksheet, filing: Filing) -> Continuity | None:
    schedule = filing.feeding(sheet, Continuity)
    return schedule if schedule and "claim" in schedule.columns else None


def claim_of(schedule: Continuity | None, account: str) -> Term:
    """1595 with no year is all its vintages."""
    lines = schedule.accounts.values() if schedule else ()
    own = [each for each in lines if is_same_account(each.account, account)]
    if schedule is None or not own:
        return missing(f"the claim of account {account} on the continuity schedule")
    return total(cell(schedule, each, "claim") for each in own)


def whole_claim(schedule: Continuity | None) -> Term:
    if schedule is None:
        return missing("the claims on the continuity schedule")
    lines = (each for each in schedule.accounts.values() if each.account not in OUTSIDE_GROUP_1)
    return total(cell(schedule, each, "claim") for each in lines).named("sum of the Group 1 claims")


def is_nil(figure: Figure | None) -> bool:
    return figure is None or not figure.value
