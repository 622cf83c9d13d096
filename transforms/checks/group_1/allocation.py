"""The billing determinants, the threshold test, and each account's allocation to the classes."""

from collections.abc import Iterator
from functools import partial

from ....model.accounts import CAPACITY, NON_WMP, is_same_account
from ....model.filing import Filing
from ....model.tables.group_1 import Allocations, ClassBRiders, Continuity, Determinants
from ...engine.rules import Rule, define
from ...engine.terms import Term, missing, shown, total
from ..figures import Statement, all_hold
from ..method import by_method, holding, likeliest, to_share
from ..totalled import CARRIED, cell, column_totals, has, in_words, stated, summed
from .continuity import claim_of, claims_feeding, whole_claim

VOLUME = define(
    "group_1.volume",
    "error",
    "A class's volume, less those who do not pay",
    "It is the whole volume, less wholesale market participants, or less Class A and transition customers.",
)
THRESHOLD = define(
    "group_1.threshold", "error", "The disposition threshold test", "The whole Group 1 claim, over all metered kWh."
)
ALLOCATION = define(
    "group_1.allocation",
    "error",
    "An account's allocation to a class",
    "1550, 1584 and 1586 go by kWh; 1580 and 1588 by kWh less wholesale market participants; 1551 by residential and "
    "small general service customers; and 1595 by the shares in which it was first recovered.",
)

_BASES = {"kwh": "by kWh", "net_kwh": "by kWh less wholesale market participants", "customers": "by customers"}


def check_determinants(sheet: Determinants, filing: Filing) -> Iterator[Statement]:
    for entry in sheet.lines:
        for unit in (unit for unit in ("kwh", "kw") if has(sheet, f"wmp_{unit}")):
            net = cell(sheet, entry, unit) - cell(sheet, entry, f"wmp_{unit}")
            yield from stated(VOLUME, sheet, entry, f"net_{unit}", net)
    yield from column_totals(sheet)
    claim, kwh = whole_claim(claims_feeding(sheet, filing)), summed(sheet, "kwh")
    if sheet.claim:
        yield Rule(THRESHOLD, None, "claim in the threshold test", sheet.claim, claim)
        claim = shown(sheet.claim, "claim in the threshold test")
    if sheet.kwh:
        yield Rule(CARRIED, None, "kWh in the threshold test", sheet.kwh, kwh)
        kwh = shown(sheet.kwh, "kWh in the threshold test")
    if sheet.claim_per_kwh:
        yield Rule(THRESHOLD, None, "claim per kWh", sheet.claim_per_kwh, claim / kwh)


def check_allocation(sheet: Allocations, filing: Filing) -> Iterator[Statement]:
    volumes, schedule = filing.feeding(sheet, Determinants), claims_feeding(sheet, filing)
    totals = list(column_totals(sheet))
    bases = [basis for basis in _bases(volumes) if has(volumes, basis)]
    for column in (f"share {key}" for key in dict.fromkeys(key for each in sheet.lines for key in each.share)):
        shares = likeliest(_shared(sheet, column, volumes, basis, None) for basis in bases)
        yield from shares if holding(shares) else ()
    accounts = [*dict.fromkeys(account for each in sheet.lines for account in each.account)]
    pools = {account: _pool(sheet, account, schedule, filing) for account in accounts}
    for account, pool in pools.items():
        column = f"account {account}"
        by_usual = partial(_shared, sheet, column, volumes, _basis(account, volumes) or "kwh")
        carried, pools[account] = to_share(sheet, column, pool, by_usual)
        yield from carried
    sound = [*totals, *(column_totals(volumes) if volumes else ())]
    for usual in dict.fromkeys(_basis(account, volumes) for account in accounts):
        alike = {account: pool for account, pool in pools.items() if _basis(account, volumes) == usual}
        if usual:
            yield from _by_basis(sheet, alike, volumes, [usual, *(e for e in bases if e != usual)], sound)
    for entry in sheet.lines:
        parts = total(cell(sheet, entry, f"account {account}") for account in accounts)
        yield from stated(ALLOCATION, sheet, entry, "total", parts)
    yield from totals


def _bases(volumes: Determinants | None) -> list[str]:
    vintages = (key for each in volumes.lines for key in each.recovery_share) if volumes else ()
    return [*_BASES, *(f"recovery_share {key}" for key in dict.fromkeys(vintages))]


def _basis(account: str, volumes: Determinants | None) -> str | None:
    if account.startswith("1595"):
        own = (each for each in _bases(volumes) if is_same_account(each.partition(" ")[2], account))
        return next(own, f"recovery_share {account}")
    if account in NON_WMP:
        return "net_kwh"
    return "customers" if account == "1551" else "kwh" if account in ("1550", "1584", "1586") else None


def _pool(sheet: Allocations, account: str, schedule: Continuity | None, filing: Filing) -> Term:
    """A capacity balance too small for a rider of its own is allocated with the rest of 1580."""
    claim, riders = claim_of(schedule, account), filing.feeding(sheet, ClassBRiders, "capacity")
    if account != "1580" or (riders and any(each.rider and each.rider.printed for each in riders.lines)):
        return claim
    both = claim + claim_of(schedule, CAPACITY)
    allocated = stated(CARRIED, sheet, sheet.total, "account 1580", both)
    return both if holding(allocated) else claim


def _by_basis(
    sheet: Allocations, pools: dict[str, Term], volumes: Determinants | None, bases: list[str], sound: list[Rule]
) -> Iterator[Statement]:
    """Accounts that share a rule depart from it together, or else one of them is wrong."""
    ways: dict[str, list[Rule]] = {}
    for account, pool in pools.items():
        own = {_way(basis): _shared(sheet, f"account {account}", volumes, basis, pool) for basis in bases}
        usual, followed = own[_way(bases[0])], max(own, key=lambda way: holding(own[way]))
        for rule in usual if own[followed] is not usual and all_hold(own[followed]) else ():
            rule.cause, rule.suspects = f"{account} {followed}", [(rule.figure.value, f"an allocation {followed}")]
        if bases[0] not in _BASES and followed not in (_way(bases[0]), *_BASES.values()):
            yield from usual  # Another vintage's shares are a slip, and no method.
            return
        for way, rules in own.items():
            ways.setdefault(way, []).extend(rules)
    yield from by_method(f"the allocation of {' and '.join(pools)}", sheet.source, ways, sound)


def _way(basis: str) -> str:
    return _BASES.get(basis, f"by the {in_words(basis)}")


def _shared(sheet: Allocations, column: str, volumes: Determinants | None, basis: str, pool: Term | None) -> list[Rule]:
    rules = []
    for entry in sheet.lines:
        if volumes is None or not has(volumes, basis):
            share = missing(f"the {in_words(basis)} of the billing determinants")
        else:
            share = cell(volumes, volumes.entry(entry.rate_class), basis)
            share = share if basis.startswith("recovery_share") else share / summed(volumes, basis)
        rules += stated(ALLOCATION, sheet, entry, column, pool * share if pool else share)
    return rules
