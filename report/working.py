"""A comparison's working, laid out a step to a line."""

import json
from collections.abc import Iterator
from typing import NamedTuple

from ..model.comparison import Working


class Step(NamedTuple):
    depth: int
    name: str
    value: str | None
    formula: str | None
    source: str | None
    filed: str | None
    """What the filing prints, where the working uses a corrected value."""
    document_id: str | None
    """Set where the figure was found by comparing documents."""


def steps_of(working: str | None) -> list[Step]:
    """From the JSON: the result first, and under each step its inputs. A step that is used twice is worked once."""
    return list(_steps(json.loads(working), 0, set())) if working else []


def _steps(node: Working, depth: int, worked: set[tuple[object, ...]]) -> Iterator[Step]:
    name, value, formula = node.get("name"), node.get("value"), node.get("formula")
    inputs = node.get("inputs") or []
    if len(inputs) == 1 and formula == inputs[0].get("name"):
        formula = None
    if inputs and (name, value, formula) in worked:
        formula, inputs = "as worked above", []
    worked.add((name, value, formula))
    yield Step(
        depth, name or "constant", value, formula, node.get("source"), node.get("filed"), node.get("document_id")
    )
    for part in inputs:
        yield from _steps(part, depth + 1, worked)
