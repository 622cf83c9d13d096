"""Say in a sentence why a figure should have been something else."""

import re

from ..model.comparison import Comparison, Working

WITNESSED = "the value that these were derived from"
"""The formula of an input, which has none of its own."""

_ROUNDED = re.compile(r"round\((.*), (\d+)\)")  # round(base × percent, 6)
_MOST_CITED = 3
_MOST_SPELT_OUT = 12


def grounds(comparison: Comparison) -> list[str]:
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
    values = {part["name"]: str(part["value"]) for part in inputs}
    names = re.compile("|".join(map(re.escape, sorted(values, key=len, reverse=True))))
    arithmetic = names.sub(
        lambda name: f"({values[name[0]]})" if values[name[0]][0] == "-" else values[name[0]], formula
    )
    return [f"That is {arithmetic}{rounding}."]


def _cited(part: Working) -> str:
    return f"{part['name']} ({part['value']}" + (f", {part['source']})" if "source" in part else ")")
