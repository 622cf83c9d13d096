"""Rules that are recalled, and not confirmed by any filing to hand. A table that departs from one is not accused."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from statistics import median_low
from typing import Any

from ...model.figure import Source
from ...model.worksheet import Totalled
from ..engine.rule_graph import attempt
from ..engine.rules import Rule, define, state
from ..engine.terms import Term
from .figures import Statement, all_hold
from .totalled import CARRIED, stated, summed

METHOD = define(
    "method.differs",
    "note",
    "A table is worked by another method",
    "A whole table departs in the same way from a rule that is unconfirmed. Where its own method is one that "
    "ratecheck knows, its rows are checked by that.",
)

_LEAST_TO_TELL = 2
_SAME_FACTOR = Decimal("0.002")


def holding(rules: Iterable[Rule]) -> int:
    """How many hold by more than being nil."""
    return sum(bool(rule.figure.value and (outcome := attempt(rule, {})) and outcome.holds) for rule in rules)


def likeliest(ways: Iterable[Sequence[Rule]]) -> Sequence[Rule]:
    """Of several readings that are all in order, the one that most rows follow. The first is the usual one."""
    return max(ways, key=holding, default=())


def by_method(
    what: str, source: Source, ways: Mapping[str, Sequence[Rule]], sound: Iterable[Rule] = ()
) -> Iterator[Statement]:
    """The first of the `ways` is the recalled rule. Unless the `sound` rules hold, one wrong input may explain all."""
    (usual, rules), *_ = ways.items()
    tried = sum(bool(rule.figure.value and attempt(rule, {})) for rule in rules)
    way = max(ways, key=lambda way: holding(ways[way]))
    if tried < _LEAST_TO_TELL or 2 * holding(rules) >= tried:
        yield from rules
    elif holding(ways[way]) >= max(_LEAST_TO_TELL, tried - 1):
        yield _differs(what, source, usual, way)
        yield from ways[way]
    elif not holding(rules) and all_hold(sound) and not _are_in_proportion(rules):
        yield _differs(what, source, usual, "by some other method")
    else:
        yield from rules


def _are_in_proportion(rules: Sequence[Rule]) -> bool:
    """All but one are out by the same factor, so it is the amount shared that is wrong, and not the method."""
    outcomes = ((rule.figure.value, attempt(rule, {})) for rule in rules)
    factors = sorted(value / outcome.expected for value, outcome in outcomes if value and outcome and outcome.expected)
    return len(factors) > 3 and sum(abs(each / median_low(factors) - 1) > _SAME_FACTOR for each in factors) < 2


def _differs(what: str, source: Source, usual: str, way: str) -> Statement:
    message = f"The method differs: {what} is worked {way}, and not {usual}. The usual method is unconfirmed."
    return state(METHOD, None, f"method for {what}", source, way, usual, message)


def to_share(
    sheet: Totalled[Any], column: str, whole: Term, shares: Callable[[Term], Iterable[Rule]]
) -> tuple[list[Rule], Term]:
    """The amount that a column shares out, and the rule that its total is the `whole` from an earlier tab.

    A total that only adds up a wrong share is not accused as well: the other shares then follow the whole.
    """
    carried = stated(CARRIED, sheet, sheet.total, column, whole)
    if not carried or (not all_hold(carried) and holding(shares(whole)) > holding(shares(summed(sheet, column)))):
        return [], whole
    return carried, summed(sheet, column)
