"""Interest is projected on every account's principal at one rate, which is the prescribed one."""

from collections.abc import Iterator
from decimal import Decimal

from ....model.figure import round_half_up, show
from ....model.filing import Filing
from ....model.tables.group_1 import Account, Continuity, PrescribedRates
from ...engine.rules import Rule, define, state
from ...engine.terms import value_of
from ..figures import Statement
from ..method import METHOD, by_method, holding
from ..totalled import cell, stated
from .continuity import remaining

PROJECTED = define(
    "group_1.projected_interest",
    "error",
    "An account's projected interest",
    "It is the same share of the remaining principal as it is for the other accounts. Where the filing gives the "
    "prescribed rates, that share is held against them.",
)

_MONTHS = (12, 4, 16)
"""The year of filing, January to April, or both."""
_DAY_COUNT = Decimal("0.02")
"""How far counting days can move a result from counting months."""
_LEAST_ACCOUNTS = 3


def check_projected_interest(sheet: Continuity, filing: Filing) -> Iterator[Statement]:
    accounts = sorted(
        sheet.accounts.values(), key=lambda each: -abs(value_of(remaining(sheet, each, "principal")) or 0)
    )
    for key in dict.fromkeys(key for each in accounts for key in each.projected_interest):
        column = f"projected_interest {key}"
        earning = [each for each in accounts if key in each.projected_interest and each.projected_interest[key].value]
        if len(earning) < _LEAST_ACCOUNTS:
            continue
        # The two largest accounts that most others agree with give the rate, each for the other.
        first, second, *_ = sorted(earning[:4], key=lambda model: -holding(_like(sheet, column, earning, model)))
        rules = [*_like(sheet, column, accounts, first), *_like(sheet, column, [first], second)]
        rules[-1].role = "overall"
        source = first.projected_interest[key].source
        if 2 * holding(rules) > len(earning):
            yield from rules
            yield from _against_prescribed(sheet, first, column, filing)
        else:
            yield from by_method(f"projected interest {key}", source, {"at one rate": _failing(rules)})


def _failing(rules: list[Rule]) -> list[Rule]:
    return [rule for rule in rules if not holding([rule])]


def _like(sheet: Continuity, column: str, accounts: list[Account], model: Account) -> list[Rule]:
    rate = (cell(sheet, model, column) / remaining(sheet, model, "principal")).named(f"rate on account {model.account}")
    others = (each for each in accounts if each is not model)
    return [
        r for each in others for r in stated(PROJECTED, sheet, each, column, remaining(sheet, each, "principal") * rate)
    ]


def _against_prescribed(sheet: Continuity, model: Account, column: str, filing: Filing) -> Iterator[Statement]:
    table = filing.feeding(sheet, PrescribedRates)
    share = value_of(cell(sheet, model, column) / remaining(sheet, model, "principal"))
    if table is None or share is None:
        return
    rates = [rate.value for _, rate in table.figures()]
    yearly = [share * 1200 / months for months in _MONTHS]
    fits = any(min(rates) * (1 - _DAY_COUNT) <= rate <= max(rates) * (1 + _DAY_COUNT) for rate in yearly)
    due, said = "at the prescribed rates", f"{show(round_half_up(share * 100, 3))}% of principal"
    message = (
        f"The method differs: interest is projected on every account at {said}, which the prescribed rates of "
        f"{min(rates)}% to {max(rates)}% ({table.source}) do not give over 4, 12 or 16 months."
    )
    source = model.projected_interest[column.rpartition(" ")[2]].source
    yield state(METHOD, None, f"rate of {column.replace('_', ' ')}", source, due if fits else said, due, message)
