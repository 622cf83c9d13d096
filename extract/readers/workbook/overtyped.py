"""Find the numbers that were typed over a formula which the cells around them still have."""

import re
from collections.abc import Mapping

from ....model.cell_notes import OVERTYPED

Place = tuple[int, int]
"""Row and column, from 0."""

_REFERENCE = re.compile(r"(?<![\w.])(\$?)([A-Z]{1,3})(\$?)(\d{1,7})(?![\w(!])")  # $B5, but not LOG10( or J1!
_SAME_COLUMN = re.compile(r"(?<!!)R-?\d+C0\b")


def column_number(name: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(name))) - 1


def shape(formula: str, place: Place) -> str:
    """A formula with its references made relative, so that it is the same in every cell that it was filled into."""

    def relative(found: re.Match[str]) -> str:
        row = f"${found[4]}" if found[3] else int(found[4]) - 1 - place[0]
        return f"R{row}C{found[2] if found[1] else column_number(found[2]) - place[1]}"

    return _REFERENCE.sub(relative, formula)


def overtyped(values: Mapping[Place, tuple[object, object]], formulas: Mapping[Place, str]) -> dict[Place, str]:
    """A note for each such cell."""
    if not formulas:
        return {}
    typed = [place for place, (value, _) in values.items() if type(value) is float and place not in formulas]
    return {place: OVERTYPED for place in typed if _breaks_a_fill(place, values, formulas)}


def _breaks_a_fill(place: Place, values: Mapping[Place, object], formulas: Mapping[Place, str]) -> bool:
    row, column = place
    if _shared(formulas, (row - 1, column), (row + 1, column)):
        return True
    if (
        _shared(formulas, (row, column - 1), (row, column + 1))
        and {(row - 1, column), (row + 1, column)} & formulas.keys()
    ):
        return True
    for step in (-1, 1):
        fill = _shared(formulas, (row + step, column), (row + 2 * step, column))
        # At either end of a fill. A running total rightly starts from a typed number.
        if fill and not _SAME_COLUMN.search(fill) and _rows_alike(place, step, values, formulas):
            return True
    return False


def _shared(formulas: Mapping[Place, str], one: Place, other: Place) -> str | None:
    if one in formulas and other in formulas:
        first = shape(formulas[one], one)
        return first if first == shape(formulas[other], other) else None
    return None


def _rows_alike(place: Place, step: int, values: Mapping[Place, object], formulas: Mapping[Place, str]) -> bool:
    """The cell's row is one of the same table: it has the next row's other formulas, and its cells are filled alike."""
    row, column = place
    others = [at for at in range(max(column - 8, 0), column + 9) if at != column]
    filled = [at for at in others if (row + step, at) in formulas]
    alike = all(((row, at) in values) == ((row + step, at) in values) for at in others)
    return alike and bool(filled) and all(_shared(formulas, (row, at), (row + step, at)) for at in filled)
