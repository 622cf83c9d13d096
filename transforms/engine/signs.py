"""A figure in red with no sign may be a credit. The filing's arithmetic settles it, or else it is in doubt."""

from collections.abc import Iterable, Sequence
from itertools import product

from ...model.figure import Figure
from .rule_graph import attempt
from .rules import Rule

_MOST_TRIED = 6
_UNSETTLED = "it is in red with no sign, and no other figure says whether it is a credit"


def settle_signs(rules: Sequence[Rule]) -> bool:
    """Gives whether any figure was settled. A sign is settled where a rule holds with it and cannot hold without it."""
    settled = False
    for rule in rules:
        red = [figure for figure in dict.fromkeys((rule.figure, *rule.inputs)) if figure.red]
        choices = product((1, -1), repeat=len(red)) if 0 < len(red) <= _MOST_TRIED else ()
        holding = [signs for signs in choices if _holds(rule, red, signs)]
        for figure, signs in zip(red, zip(*holding, strict=True), strict=False):
            if len(set(signs)) == 1:
                figure.value, figure.red, settled = figure.value * signs[0], False, True
    return settled


def _holds(rule: Rule, red: list[Figure], signs: tuple[int, ...]) -> bool:
    values = {figure: figure.value * sign for figure, sign in zip(red, signs, strict=True)}
    outcome = attempt(rule, values, values.get(rule.figure))
    return bool(outcome and outcome.holds)


def doubt_unsettled(figures: Iterable[Figure]) -> None:
    for figure in figures:
        if figure.red:
            figure.doubt = figure.doubt or _UNSETTLED
