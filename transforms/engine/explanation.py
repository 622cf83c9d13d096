"""Say in a sentence why a figure should have been something else."""

import re
from collections.abc import Sequence
from decimal import Decimal

from ...model.figure import round_half_up, show
from .rules import Rule
from .terms import Filed, Replaced, Rounded, Term

_PLACE = re.compile(r" (?:of|for|in|at) ")
_MOST_CITED = 3
_MOST_SPELT_OUT = 12
_MOST_PLACES = 6


def by_formula(rule: Rule, replaced: Replaced) -> list[str]:
    """For a figure that its own rule works out."""
    term, rounding = rule.term, ""
    if isinstance(term, Rounded):
        term, rounding = term.parts[0], f", rounded to {term.places} decimals"
    if not term.name and not 0 < len(term.inputs()) <= _MOST_SPELT_OUT:
        return []
    lone = term if term.name else next(iter(term.inputs()))
    if term.word() == lone.name:
        return [
            f"That is {_cited(term.word(), _value(lone, replaced), lone.working(replaced).get('source'))}{rounding}."
        ]
    formula = term.formula(lambda part: f"{_shortened(part.word(), rule.item)} ({_value(part, replaced)})")
    return [f"That is {formula}{rounding}."]


def by_witnesses(rules: Sequence[Rule]) -> list[str]:
    """For an input, which has no formula, but from whose right value these figures were worked."""
    cited = "; ".join(_cited(rule.item, str(rule.figure), str(rule.figure.source)) for rule in rules[:_MOST_CITED])
    return [f"That is the value behind {cited}{' and others' if rules[_MOST_CITED:] else ''}."] if rules else []


def _shortened(name: str, item: str) -> str:
    """Without the side, the row or the table that the sentence has already named."""
    side = item.partition(" ")[0]
    name = name.removeprefix(f"{side} ") if side in ("current", "proposed") else name
    cut = next((found.start() for found in _PLACE.finditer(name) if item.endswith(name[found.end() :])), None)
    return name[:cut]


def _cited(name: str, value: str, source: str | None) -> str:
    article = "" if name.startswith(("the ", "all ")) or not name[0].islower() else "the "
    return f"{article}{name} ({value}{f', {source}' if source else ''})"


def _value(term: Term, replaced: Replaced) -> str:
    """Without the far decimals that a workbook's binary arithmetic leaves."""
    if isinstance(term, Filed):
        figure = term.figure
        return _short(replaced.get(figure, figure.value), figure.places) + "%" * figure.percent
    return _short(term.evaluate(replaced).value, 0)


def _short(value: Decimal, places: int) -> str:
    return show(round_half_up(value, max(places, _MOST_PLACES)), places)
