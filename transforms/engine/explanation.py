"""Say in a sentence why a figure should have been something else."""

import re
from decimal import Decimal

from ...model.comparison import Comparison, Working
from ...model.figure import round_half_up, show

WITNESSED = "the value that these were derived from"
"""The formula of an input, which has none of its own."""

_ROUNDED = re.compile(r"round\((.*), (\d+)\)")  # round(base × percent, 6)
_LONG_NUMBER = re.compile(r"(-?[\d,]+\.\d{7,})(%?)")  # what a workbook's binary arithmetic leaves
_PLACE = re.compile(r" (?:of|for|in|at) ")
_MOST_CITED = 3
_MOST_SPELT_OUT = 12
_MOST_PLACES = 6


def explanation(comparison: Comparison) -> list[str]:
    formula, inputs = comparison.working["formula"], comparison.working["inputs"]
    if not inputs or len(inputs) > _MOST_SPELT_OUT:
        return []
    if formula == WITNESSED:
        more = " and others" if len(inputs) > _MOST_CITED else ""
        return [f"That is the value behind {'; '.join(map(_cited, inputs[:_MOST_CITED]))}{more}."]
    rounding = ""
    if (whole := _ROUNDED.fullmatch(formula)) and "round(" not in whole[1]:
        formula, rounding = whole[1], f", rounded to {whole[2]} decimals"
    if formula == inputs[0]["name"]:
        return [f"That is {_cited(inputs[0])}{rounding}."]
    named = {part["name"]: f"{_shortened(part['name'], comparison.item)} ({_value(part)})" for part in inputs}
    names = re.compile("|".join(map(re.escape, sorted(named, key=len, reverse=True))))
    return [f"That is {names.sub(lambda name: named[name[0]], formula)}{rounding}."]


def _shortened(name: str, item: str) -> str:
    """Without the side, the row or the table that the sentence has already named."""
    side = item.partition(" ")[0]
    name = name.removeprefix(f"{side} ") if side in ("current", "proposed") else name
    cut = next((found.start() for found in _PLACE.finditer(name) if item.endswith(name[found.end() :])), None)
    return name[:cut]


def _cited(part: Working) -> str:
    name = part["name"]
    article = "" if name.startswith(("the ", "all ")) or not name[0].islower() else "the "
    return f"{article}{name} ({_value(part)}" + (f", {part['source']})" if "source" in part else ")")


def _value(part: Working) -> str:
    value = str(part["value"])
    found = _LONG_NUMBER.fullmatch(value)
    return show(round_half_up(Decimal(found[1].replace(",", "")), _MOST_PLACES)) + found[2] if found else value
