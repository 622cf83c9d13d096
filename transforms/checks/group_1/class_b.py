"""The global adjustment and capacity riders, which only Class B customers pay."""

from collections.abc import Iterator

from ....model.accounts import CLASS_B_ACCOUNTS
from ....model.filing import Filing
from ....model.tables.group_1 import ClassBRider, ClassBRiders, Determinants, Transition
from ...engine.rules import Rule, define
from ...engine.terms import ZERO, Term, given, missing, shown, total
from ...normalise.rate_book import RateBook
from ..figures import Statement
from ..method import by_method, holding, likeliest, to_share
from ..totalled import CARRIED, cell, column_totals, has, is_by_demand, repeats, stated, summed
from .allocation import ALLOCATION, VOLUME
from .continuity import claim_of, claims_feeding, is_nil
from .deferral_riders import RIDER
from .on_tariff import over_months, to_tariff

TRANSITION = define(
    "group_1.transition",
    "error",
    "The share of customers who changed between Class A and Class B",
    "They take their share of Class B kWh of the global adjustment and capacity balances. The rest goes to the riders.",
)

_STARTS_FROM = {"global_adjustment": "non_rpp", "capacity": "net"}


def check_transition(sheet: Transition, filing: Filing) -> Iterator[Statement]:
    name = sheet.topic.replace("_", " ")
    claim = claim_of(claims_feeding(sheet, filing), CLASS_B_ACCOUNTS[sheet.topic])
    balance = shown(sheet.balance, f"{name} balance") if sheet.balance else claim
    share = shown(sheet.kwh, "transition customers' kWh") / shown(sheet.all_kwh, "all Class B kWh")
    theirs = f"{name} balance of transition customers"
    for check, item, figure, term in (
        (CARRIED, f"{name} balance", sheet.balance, claim),
        (TRANSITION, f"transition customers' share of {name} kWh", sheet.share, share),
        (TRANSITION, theirs, sheet.amount, balance * share),
        (TRANSITION, f"{name} balance of Class B customers", sheet.rest, balance - shown(sheet.amount, theirs)),
    ):
        if figure:
            yield Rule(check, None, item, figure, term)


def check_class_b(sheet: ClassBRiders, filing: Filing, book: RateBook) -> Iterator[Statement]:
    volumes, pool = filing.feeding(sheet, Determinants), _pool(sheet, filing)
    yield from _volumes(sheet, volumes, filing)
    parts = {entry: cell(sheet, entry, "kwh") / summed(sheet, "kwh") for entry in sheet.lines}

    def shares(whole: Term) -> list[Rule]:
        return [rule for e, part in parts.items() for rule in stated(ALLOCATION, sheet, e, "amount", whole * part)]

    totals, (carried, pool) = list(column_totals(sheet)), to_share(sheet, "amount", pool, shares)
    yield from carried
    yield from (rule for entry, part in parts.items() for rule in stated(ALLOCATION, sheet, entry, "share", part))
    yield from by_method(f"each amount in {sheet.title}", sheet.source, {"by Class B kWh": shares(pool)}, totals)
    yield from totals

    def riders(by_demand: bool) -> list[Rule]:
        return [*over_months(sheet.months, lambda a_year: _riders(sheet, a_year, book, by_demand))]

    by_unit, by_energy = riders(True), riders(False)
    if sheet.kind == "global_adjustment" or not has(sheet, "kw"):
        yield from by_energy
    elif any(holding([one]) > holding([other]) for one, other in zip(by_unit, by_energy, strict=True)):
        yield from by_unit
    else:
        yield from likeliest((by_unit, by_energy))
    priced = {entry.rate_class: entry.rider for entry in sheet.lines if entry.rate_class and entry.rider}
    yield from to_tariff(f"{sheet.kind.replace('_', ' ')} rider", sheet.kind, priced, sheet.months, filing, book)


def _pool(sheet: ClassBRiders, filing: Filing) -> Term:
    """What is left once transition customers have had their share."""
    transition = next((each for each in filing.sheets(Transition) if each.topic == sheet.kind), None)
    claim = claim_of(claims_feeding(sheet, filing), CLASS_B_ACCOUNTS[sheet.kind])
    if transition and transition.rest:
        return shown(transition.rest, f"{sheet.kind.replace('_', ' ')} balance of Class B customers")
    may_have_moved = any(not is_nil(each.transition_kwh) or len(each.excluded_kwh) > 1 for each in sheet.lines)
    if may_have_moved and not holding(stated(CARRIED, sheet, sheet.total, "amount", claim)):
        return missing("the share of the customers who changed between Class A and Class B")
    if sheet.kind == "capacity" and all(is_nil(each.amount) for each in sheet.entries):
        return given(ZERO)  # Too small a balance goes with the rest of account 1580.
    return claim


def _taken_off(sheet: ClassBRiders, entry: ClassBRider, unit: str) -> Term:
    columns = [f"transition_{unit}", *(f"excluded_{unit} {key}" for key in getattr(entry, f"excluded_{unit}"))]
    return total(cell(sheet, entry, column) for column in columns)


def _volumes(sheet: ClassBRiders, volumes: Determinants | None, filing: Filing) -> Iterator[Rule]:
    for unit in (unit for unit in ("kwh", "kw") if has(sheet, f"all_{unit}")):
        starts = (f"{_STARTS_FROM[sheet.kind]}_{unit}", unit)
        yield from likeliest(
            [rule for entry in sheet.lines for rule in repeats(sheet, entry, f"all_{unit}", volumes, start)]
            for start in starts
        )
        for entry in sheet.lines:
            left = cell(sheet, entry, f"all_{unit}") - _taken_off(sheet, entry, unit)
            yield from stated(VOLUME, sheet, entry, unit, left)
    other = filing.feeding(sheet, ClassBRiders, "capacity") if sheet.kind == "global_adjustment" else None
    if other and all(len(each.excluded_kwh) < 2 for each in (*sheet.lines, *other.lines)):
        for column in ("transition_kwh", "excluded_kwh 1"):
            yield from (rule for entry in sheet.lines for rule in repeats(sheet, entry, column, other, column))


def _riders(sheet: ClassBRiders, a_year: Term, book: RateBook, by_demand: bool) -> list[Rule]:
    rules = []
    for entry in sheet.lines:
        unit = "kw" if by_demand and is_by_demand(entry, book, entry.kw) else "kwh"
        term = cell(sheet, entry, "amount") / cell(sheet, entry, unit) * a_year
        rules += stated(RIDER, sheet, entry, "rider", given(ZERO) if is_nil(entry.amount) and entry.whole else term)
    return rules
