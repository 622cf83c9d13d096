"""Cells that depart from a formula which was filled down or across the cells around them."""

from collections import Counter
from collections.abc import Iterator
from typing import Literal, NamedTuple

from ...model.formula import CLOSE, OPEN, Formula, Place, Reference, Token, functions_in, references_in, tokens_in
from ...model.workbook import Tab

DOWN, ACROSS = (1, 0), (0, 1)
_REACH, _LONGEST_GAP, _BESIDE = 4, 2, 8
_UNITS = {1, 2, 4, 12, 100, 365, 1000}
"""A line in months, cents or thousands rightly has one of these."""
_SUMS = {"SUM", "SUBTOTAL", "SUMPRODUCT"}


class Departure(NamedTuple):
    kind: Literal["typed", "constant", "short"]
    place: Place
    fill: Formula
    """What the cells around it have."""
    constant: str = ""
    """As the formula writes it: "+250"."""


def moved(place: Place, way: Place, steps: int) -> Place:
    return place[0] + way[0] * steps, place[1] + way[1] * steps


def is_typed(tab: Tab, place: Place) -> bool:
    """A formula of one number is as good as typed."""
    formula = tab.formulas.get(place, ())
    is_bare = len(formula) < 3 and all(isinstance(e, Token) and e.kind in ("number", "sign") for e in formula)
    return is_bare and type(tab.values.get(place)) is float


def departures(tab: Tab) -> Iterator[Departure]:
    """Only a cell beside a formula can be one."""
    beside = {moved(place, way, step) for place in tab.formulas for way in (DOWN, ACROSS) for step in (-1, 1)}
    for place in sorted(beside):
        if is_typed(tab, place):
            if fill := _fill_over(tab, place, DOWN) or _fill_over(tab, place, ACROSS):
                yield Departure("typed", place, fill)
        elif place in tab.formulas and (found := _altered(tab, place, DOWN) or _altered(tab, place, ACROSS)):
            yield found


def _shared(tab: Tab, *places: Place) -> Formula | None:
    first = tab.formulas.get(places[0])
    is_shared = first and all(tab.formulas.get(each) == first for each in places[1:])
    return first if is_shared and not is_typed(tab, places[0]) else None


def _fill_over(tab: Tab, place: Place, way: Place) -> Formula | None:
    ends = [
        next((step for step in range(side, side * _REACH, side) if not is_typed(tab, moved(place, way, step))), 99)
        for side in (-1, 1)
    ]
    gap = abs(ends[1] - ends[0]) - 1
    if gap <= _LONGEST_GAP and (fill := _shared(tab, *(moved(place, way, end) for end in ends))):
        beyond = [moved(place, way, end + side) for end, side in zip(ends, (-1, 1), strict=True)]
        going_on = sum(tab.formulas.get(each) == fill for each in beyond)
        alternates = any(is_typed(tab, each) for each in beyond) and not going_on  # Inputs and results take turns.
        others = [moved(place, (way[1], way[0]), side) for side in (-1, 1)]
        is_of_inputs = way == ACROSS and any(is_typed(tab, e) and _shared(tab, moved(e, way, -1)) for e in others)
        is_enough = going_on or (gap == 1 and (way == DOWN or any(each in tab.formulas for each in others)))
        return (
            fill if is_enough and not (alternates or is_of_inputs or (_runs_on(fill, way) and not going_on)) else None
        )
    for side in (-1, 1):
        fill = _shared(tab, moved(place, way, side), moved(place, way, 2 * side))
        # At either end of a fill. A running total rightly starts from a typed number.
        if fill and not _runs_on(fill, way) and _lines_alike(tab, place, way, side):
            return fill
    return None


def _offsets(formula: Formula, way: Place) -> set[int]:
    spans = (each.rows if way == DOWN else each.columns for each in references_in(formula) if not each.sheet)
    return {edge.at for span in spans for edge in span or () if not edge.is_fixed}


def _runs_on(formula: Formula, way: Place) -> bool:
    return bool(_offsets(formula, way) & {-2, -1, 1, 2})


def _lines_alike(tab: Tab, place: Place, way: Place, side: int) -> bool:
    """The cell's line is one of the same table: it has the next line's other formulas, and is filled in alike."""
    others = [moved(place, (way[1], way[0]), step) for step in range(-_BESIDE, _BESIDE + 1) if step]
    pairs = [(each, moved(each, way, side)) for each in others]
    filled = [pair for pair in pairs if pair[1] in tab.formulas]
    alike = all((one in tab.values) == (other in tab.values) for one, other in pairs)
    return alike and bool(filled) and all(_shared(tab, *pair) for pair in filled)


def _altered(tab: Tab, place: Place, way: Place) -> Departure | None:
    own = tab.formulas[place]
    nearest = [tab.formulas.get(moved(place, way, side)) for side in (-1, 1)]
    if own in nearest or not any(nearest):
        return None
    around: Counter[Formula] = Counter()
    for side in (-1, 1):
        for step in range(side, side * _REACH, side):
            if (formula := tab.formulas.get(moved(place, way, step))) is None:
                break
            around[formula] += 1
    for fill in (each for each in nearest if each and not around[own]):
        is_between = nearest[0] == nearest[1]
        if (constant := _added(own, fill)) and (constant[0] in "+-" or (around[fill] > 1 and _is_no_unit(constant))):
            return Departure("constant", place, fill, constant)
        if is_between and (constant := _in_place_of_a_cell(own, fill)):
            return Departure("constant", place, fill, constant)
        if around[fill] > 1 and _is_shorter(own, fill, place, way):
            return Departure("short", place, fill)
    return None


def _is_no_unit(constant: str) -> bool:
    return abs(float(constant[1:])) not in _UNITS


def _added(own: Formula, fill: Formula) -> str | None:
    """The sign and the number without which it would be the fill."""
    parts, rest = ([each for each in formula if each not in (OPEN, CLOSE)] for formula in (own, fill))
    for at in range(len(parts) - 1) if len(parts) == len(rest) + 2 else ():
        pair = {each.kind: each.text for each in parts[at : at + 2] if isinstance(each, Token)}
        if pair.get("sign") in ("+", "-", "*", "/") and "number" in pair and parts[:at] + parts[at + 2 :] == rest:
            return pair["sign"] + pair["number"] if float(pair["number"]) else None
    return None


def _in_place_of_a_cell(own: Formula, fill: Formula) -> str | None:
    apart = [pair for pair in zip(own, fill, strict=True) if pair[0] != pair[1]] if len(own) == len(fill) else []
    if len(apart) == 1 and isinstance(apart[0][1], Reference):
        return next(iter(tokens_in(apart[0][:1], "number")), None)
    return None


def _is_shorter(own: Formula, fill: Formula, place: Place, way: Place) -> bool:
    """Its ranges lie within those of the sums beside it, or it lacks one of the cells that they add."""
    if all(each == Token("sign", "+") for each in fill if isinstance(each, Token)):
        in_line = all(not each.sheet for each in references_in(fill)) and _offsets(fill, way) == {0}
        return in_line and len(fill) > len(own) > 1 and set(own) < set(fill)
    if len(own) != len(fill) or not _SUMS & functions_in(fill):
        return False
    for one, other in ((one, other) for one, other in zip(own, fill, strict=True) if one != other):
        if not (isinstance(one, Reference) and isinstance(other, Reference) and one.sheet == other.sheet):
            return False
        (first, last), (start, end) = one.corners(place), other.corners(place)
        along = way.index(0)
        is_within = start[along] <= first[along] <= last[along] <= end[along]
        if not (is_within and (first[1 - along], last[1 - along]) == (start[1 - along], end[1 - along])):
            return False
        if (first, last) == (start, end):
            return False
    return True
