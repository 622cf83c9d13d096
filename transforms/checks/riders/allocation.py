"""The threshold test, and the allocation of each account's claim to the rate classes."""

from collections import Counter
from collections.abc import Iterator
from decimal import Decimal

from ....model.comparison import Comparison
from ....model.filing import Filing
from ....model.rate_classes import class_key
from ....model.worksheet import Entry, Worksheet
from ...rate_book import RateBook
from ...rules import Rule, define, state
from ...terms import Term, exact, given, missing, shown, total, value_of
from .cells import (
    CARRIED,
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
    total_row,
)
from .workform import CLASS_TABLES, Workform, workforms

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
_DETERMINANTS = ("kWh", "kW", "non-RPP kWh", "1590 share", "1595 share")


def check_allocations(filing: Filing, book: RateBook) -> Iterator[Statement]:
    for form in workforms(filing):
        for sheet in form.sheets:
            if sheet.kind in CLASS_TABLES:
                yield from _determinants(sheet, form)
                yield from column_totals(sheet, (name for name in columns(sheet) if name != "rider"))
            if sheet.kind == "earlier_shares":
                yield from _earlier_shares(sheet, form.sheet("regulatory_assets"))
            elif sheet.kind == "threshold":
                yield from _threshold_test(sheet, form)
            elif sheet.kind == "allocation":
                yield from _allocation(sheet, form)


def _determinants(sheet: Worksheet, form: Workform) -> Iterator[Rule]:
    """A global adjustment rider may head its non-RPP volumes as plain kWh; its own check tells which they are."""
    for column in _DETERMINANTS if sheet.words.get("topic") != "global_adjustment" else ():
        first = form.first_printing(column)
        if first is None or first is sheet or column not in columns(sheet):
            continue
        # These are printed only twice, and it is the second printing that has a total to bear it out.
        copy, source = (first, sheet) if column in ("kW", "non-RPP kWh") else (sheet, first)
        for entry in rows(copy):
            if entry.figures.get(column) and (entry.figures[column].value or same_row(source, entry)):
                yield from copied(copy, entry, column, source, column)


def _whole(sheet: Worksheet, column: str) -> Term:
    last = total_row(sheet)
    if last and column in last.figures:
        return cell(sheet, last, column)
    return total(cell(sheet, entry, column) for entry in rows(sheet)).named(f"total {column}")


def _earlier_shares(sheet: Worksheet, assets: Worksheet | None) -> Iterator[Rule]:
    whole = _whole(sheet, "total")
    shares = [
        rule for row in rows(sheet) for rule in stated(SHARE, sheet, row, "share", cell(sheet, row, "total") / whole)
    ]
    yield from _by_share(shares)
    yield from _shares_are_whole(sheet, "share") if all_hold(shares) else ()
    last = total_row(sheet)
    if last and assets and (claimed := total_row(assets)):
        # Recoveries to date, where there were any, come off the claim before it is shared.
        rules = stated(
            CARRIED, sheet, last, "total", original(assets, claimed, "total claim", last.figures.get("total"))
        )
        yield from rules if all_hold(rules) else ()


def _threshold_test(sheet: Worksheet, form: Workform) -> Iterator[Statement]:
    claim, per_kwh, final = sheet.figures.get("claim"), sheet.figures.get("claim per kWh"), form.sheet("claim")
    if claim:
        last = total_row(final) if final else None
        term = (
            original(final, last, "total claim", claim) if final and last else missing("the final continuity schedule")
        )
        yield Rule(CARRIED, None, "total claim in the threshold test", claim, term)
    if per_kwh:
        term = shown(claim, "total claim") / _whole(sheet, "kWh")
        yield Rule(PER_KWH, None, "total claim per kWh", per_kwh, term, unsigned=True)
        if (worked := value_of(term)) is not None and abs(worked - per_kwh.value) <= 2 * per_kwh.slack:
            yield from _disposed_below_threshold(worked, sheet, form)


def _disposed_below_threshold(per_kwh: Decimal, sheet: Worksheet, form: Workform) -> Iterator[Comparison]:
    calculation = form.sheet("rider_calculation")
    if calculation and any(row.figures["rider"].value for row in rows(calculation) if "rider" in row.figures):
        message = f"The claim is {per_kwh:.6f} a kWh, within the threshold of {_THRESHOLD}, yet riders dispose of it."
        filed = "over the threshold" if abs(per_kwh) >= _THRESHOLD else "within the threshold"
        yield state(THRESHOLD, None, "threshold test", sheet.source, filed, "over the threshold", message)


def _account_of(column: str, sheet: Worksheet) -> str:
    """Global adjustment is a sub-account of 1588, and goes by that number."""
    return "global adjustment" if sheet.words.get("basis") == "non-RPP kWh" else column.removeprefix("account ")


def _balance(form: Workform, sheet: Worksheet, column: str) -> Term:
    """What is to be allocated: the account's claim, or failing that the foot of its column."""
    claim = form.claim(_account_of(column, sheet))
    return cell(*claim, "total claim") if claim else _whole(sheet, column)


def volume_share(sheet: Worksheet, entry: Entry) -> Term:
    return cell(sheet, entry, sheet.words["basis"]) / _whole(sheet, sheet.words["basis"])


def _allocation(sheet: Worksheet, form: Workform) -> Iterator[Statement]:
    basis, accounts, last = sheet.words["basis"], columns(sheet, "account"), total_row(sheet)
    unrounded = _unrounded_shares(sheet, form) if basis == "1590 share" else {}
    rules: list[Rule] = []
    for entry in rows(sheet):
        if basis.endswith("kWh"):
            share = volume_share(sheet, entry)
            rules += stated(SHARE, sheet, entry, "share", share)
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
                    _suspect_rounded_share(rule, amount * exact(entry.figures.get(basis), basis))
                rules.append(rule)
    yield from rules
    for entry in rows(sheet, "line", "total"):
        yield from stated(ALLOCATION, sheet, entry, "total", total(cell(sheet, entry, name) for name in accounts))
    if not all_hold(rules):
        return  # Once a class's share or amount is wrong, the foot of its column says nothing more.
    yield from _shares_are_whole(sheet, "share" if basis.endswith("kWh") else basis)
    for column in accounts:
        if last and (claim := form.claim(_account_of(column, sheet))):
            yield from stated(CARRIED, sheet, last, column, original(*claim, "total claim", last.figures.get(column)))


def _shares_are_whole(sheet: Worksheet, column: str) -> list[Rule]:
    """The shares of an account with nothing to allocate are all nil."""
    last, shared = total_row(sheet), any(value_of(cell(sheet, entry, column)) for entry in rows(sheet))
    return stated(SHARE, sheet, last, column, given(Decimal(1), "the whole")) if last and shared else []


def _recovery_share(sheet: Worksheet, entry: Entry, share: Term, form: Workform) -> list[Rule]:
    rules = stated(SHARE, sheet, entry, "1590 share", share)
    first = form.first_printing("1590 share")
    if first and first is not sheet and (row := same_row(first, entry)):
        rules = stated(SHARE, first, row, "1590 share", share) + rules
    return _by_share(rules)


def _by_share(rules: list[Rule]) -> list[Rule]:
    """A wrong share is one finding, in however many tables it stands."""
    for rule in rules:
        rule.cause = f"share|{rule.figure}"
    return rules


def _suspect_rounded_share(rule: Rule, from_rounded: Term) -> None:
    if (value := value_of(from_rounded)) is not None and abs(value - rule.figure.value) <= 1:
        rule.suspects, rule.cause = [(rule.figure.value, "a rounded share")], "rounded shares"


def _unrounded_shares(sheet: Worksheet, form: Workform) -> dict[Entry, Term]:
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
        claims = [cell(earlier, old, "total") for old in rows(earlier) if class_key(old.label) == key]
        if claims and keys[key] == 1:
            shares[entry] = (total(claims) / _whole(earlier, "total")).named("share of the earlier claim")
    rules = [rule for entry, share in shares.items() for rule in stated(SHARE, sheet, entry, "1590 share", share)]
    misfits = sum(not all_hold([rule]) for rule in rules)
    return shares if misfits < 2 else {}
