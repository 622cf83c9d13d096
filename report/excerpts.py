"""The cells or lines around a place in a workbook or in text, under their table's headings."""

import re
from decimal import Decimal
from typing import Literal, NamedTuple

from ..extract.rows import Row
from ..model.figure import Source
from .wording import value_of

_ROWS_AROUND = {"filed": (4, 2), "doubt": (2, 1), "input": (1, 1)}
_LONGEST_TABLE = 30
_MOST_COLUMNS = 14
_LONGEST_CELL = 240
_COLUMN_LETTERS = re.compile(r"[A-Z]+")  # the AB of AB12
_DECIMAL = re.compile(r"\d\.\d\d")  # $ 2.87 -$ 0.04
_NUMERIC = re.compile(r"[-($\s]*\d[\d,.]*[%)\s]*")  # (1,234.50)


class Shown(NamedTuple):
    text: str
    marked: bool = False
    in_figures: bool = False
    """Its column holds figures, and so is set to the right."""


class Line(NamedTuple):
    number: int | None
    cells: list[Shown]
    kind: Literal["here", "near", "heading", "gap"]
    spans: bool
    """It is not in the columns of the lines around it."""


class Excerpt(NamedTuple):
    headings: list[str]
    """A sheet's column letters. Blank for text."""
    lines: list[Line]


def excerpt_of(rows: list[Row], at: Source, text: str | None, role: str) -> Excerpt | None:
    """`text` is what to mark, where the place is a whole line."""
    rows = [row for row in rows if row.source.sheet == at.sheet]
    index = next((index for index, row in enumerate(rows) if row.source.line == at.line), None)
    if index is None:
        return None
    target, indexes = rows[index], _worth_showing(rows, index, role)
    marked = [cell for cell in target.cells if at.cell and cell.source.cell == at.cell]
    marked = marked or [cell for cell in target.cells if text and _bare(cell.text) == _bare(text)]
    around = [rows[each] for each in indexes]
    columns = _columns(around, marked[0].left if marked else 0)
    of_figures = {cell.left for row in around for cell in row.cells if _NUMERIC.fullmatch(cell.text)}
    lines = []
    for each, row in zip(indexes, around, strict=True):
        if lines and each - 1 not in indexes:
            lines.append(Line(None, [], "gap", spans=True))
        in_columns = row.grid and (len(row.cells) > 1 or _has_figures(row))
        shown = {
            cell.left: Shown(_clipped(cell.text), row is target and cell in marked, cell.left in of_figures)
            for cell in row.cells
        }
        cells = [shown.get(column, Shown("")) for column in columns] if in_columns else list(shown.values())
        kind = "here" if row is target else "heading" if _is_heading(row) else "near"
        lines.append(Line(row.source.line, cells, kind, spans=not in_columns))
    letters = {cell.left: _COLUMN_LETTERS.match(cell.source.cell or "") for row in around for cell in row.cells}
    return Excerpt([found[0] if (found := letters[column]) else "" for column in columns], lines)


def _worth_showing(rows: list[Row], index: int, role: str) -> list[int]:
    """The rows near a figure, and the headings over it. A place that is itself a heading stands for its table."""
    if _is_heading(rows[index]):
        body = range(index + 1, min(len(rows), index + _LONGEST_TABLE))
        with_figures = [each for each in body if _has_figures(rows[each])] or [index]
        next_table = next((each for each in body if each > with_figures[0] and _is_heading(rows[each])), len(rows))
        return list(range(max(0, index - 2), max(each for each in with_figures if each < next_table) + 1))
    above, below = _ROWS_AROUND[role]
    near = range(max(0, index - above), min(len(rows), index + below + 1))
    earlier = range(index - 1, max(-1, index - _LONGEST_TABLE), -1)
    heading = next((each for each in earlier if _is_heading(rows[each])), None)
    # Headings of another width belong to another table, and would mislabel the figure.
    if heading is None or rows[heading].cells[-1].left < rows[index].cells[-1].left or len(rows[index].cells) < 4:
        return list(near)
    upper = [heading - 1] if heading and _is_heading(rows[heading - 1]) else []
    return sorted({*upper, heading, *near})


def _has_figures(row: Row) -> bool:
    return any(_NUMERIC.fullmatch(cell.text) for cell in row.cells)


def _is_heading(row: Row) -> bool:
    """Not a row of figures, even one that is blank or garbled."""
    wordy = not _has_figures(row) and not _DECIMAL.search(row.text) and row.cells[-1].text != "-"
    return row.grid and len(row.cells) > 2 and wordy


def _columns(rows: list[Row], marked: float) -> list[float]:
    """Those that hold something. Of a wide sheet, the labels at its left and the columns nearest the figure."""
    used = sorted({cell.left for row in rows if row.grid for cell in row.cells})
    return sorted(used[:2] + sorted(used[2:], key=lambda column: abs(column - marked))[: _MOST_COLUMNS - 2])


def _bare(text: str) -> Decimal | str:
    """The same for each way of printing a figure: "($1,200.50)" and "-1200.5"."""
    digits = text.strip("$()-% ")
    return value_of(digits) or digits


def _clipped(text: str) -> str:
    return text if len(text) <= _LONGEST_CELL else text[:_LONGEST_CELL] + "…"
