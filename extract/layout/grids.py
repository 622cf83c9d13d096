"""A table's cells as they stand, for one that no kind has read."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from ...model.tables.grid import Grid, GridRow
from .body import Cells
from .lines import Line, Slot
from .numbers import YEARS
from .table import Column, Table

_LEADING_NUMBER = re.compile(r"(\d{1,3})\.? (?=[A-Za-z(%])")  # 4 (Under)/Over-Collection
_THOUSANDS = re.compile(r"\(?\$? ?'?000'?s?\)?")  # ($000)
_DATE = re.compile(r"\d{1,4}([-/])\d\d?\1\d{1,4}|\d{4}[-/]\d{2,4}")  # 2026-01-31 | 1/31/26 | 2026-27
_LONGEST_LABEL = 200


def grid_of(table: Table) -> Grid:
    """Line numbers, account numbers and rows of years are no part of it."""
    numbers = [_margin(table.lines, end) for end in (0, -1)]
    margins = {slot for own in numbers for slot in own.values()}
    lines = [_amounts_of(line, margins) for line in table.lines]
    edge = min((cell.right for line in table.lines for cell in line.words[:1]), default=0)
    body = [
        (line, own)
        for line, own in zip(table.lines, lines, strict=True)
        if own.slots and not _are_years(own.slots) and not _is_in_the_margin(own, edge)
    ]
    body = body[1:] if body and all(map(_is_a_year, body[0][1].slots)) else body
    if not body:
        return Grid([], [])
    bare = Table([own for _, own in body])
    bare.head = table.head
    placed = [
        _by_position(own, bare.columns) if cells is None or own.source.sheet else cells
        for (_, own), cells in zip(body, bare.cells, strict=True)
    ]
    codes = {slot.figure for _, own in body for slot in own.slots if slot.is_code}
    columns = [[figure for cells in placed if (figure := cells.get(at))] for at in range(len(bare.columns))]
    kept = [at for at, own in enumerate(columns) if own and not (len(own) > 1 and codes.issuperset(own))]
    rows = []
    for (line, own), cells in zip(body, placed, strict=True):
        label, margin = _label(line), numbers[0].get(line) or numbers[1].get(line)
        leading = None if margin else _LEADING_NUMBER.match(label)
        number = margin.figure.text if margin and margin.figure else leading and leading[1]
        figures = {place: cells[at] for place, at in enumerate(kept) if at in cells}
        parted = any(not row.furniture for row in line.above)
        rows.append(GridRow(label[leading.end() if leading else 0 :], figures, number, parted))
        for figure in own.figures if line.source.converted and own.is_shaky(in_a_form=False) else ():
            figure.suspect = True
    for figure in bare.slipped:
        figure.doubt = figure.doubt or "its column may have slipped by a row"
    return Grid([bare.columns[at].full_heading for at in kept], rows)


def _margin(lines: Sequence[Line], end: int) -> dict[Line, Slot]:
    """The numbers of the lines, at their left end or their right."""
    found = {line: slot for line in lines if (slot := line.slots[end]).is_bare and not slot.is_code}
    edge = (
        min((slot.right for slot in found.values()), default=0)
        if end == 0
        else max((slot.left for slot in found.values()), default=0)
    )
    found = {
        line: slot
        for line, slot in found.items()
        if slot.left <= edge <= slot.right or (line.row.source.converted and not line.row.grid)
    }
    values = [slot.figure.value for slot in found.values() if slot.figure]
    steps = [later - earlier for earlier, later in pairwise(values)]
    counts_up = len(steps) > (end != 0) and min(steps) > 0 and 2 * sum(step == 1 for step in steps) >= len(steps)
    return found if counts_up else {}


def _amounts_of(line: Line, margins: set[Slot]) -> Line:
    """A label's "(000)", or a date, is no figure that has been smudged."""
    row = line.row
    units = [
        cell
        for cell in row.cells
        if _DATE.fullmatch(cell.text)
        or (_THOUSANDS.search(cell.text[-8:]) and not cell.text[-9:-4].strip("$(' ")[-1:].isdigit())
    ]
    slots = [
        slot
        for slot in line.slots
        if slot not in margins
        and not (not (slot.figure and slot.figure.value) and any(c.left <= slot.left < c.right for c in units))
    ]
    return replace(line, slots=slots, damaged=line.damaged and any(slot.figure is None for slot in slots))


def _by_position(line: Line, columns: Sequence[Column]) -> Cells:
    """Where a line as a whole does not fit the columns, those of its figures that stand under just one."""
    cells: Cells = {}
    if not line.is_placed or columns[0].left < 0:
        return dict.fromkeys(range(len(columns)))
    for slot in line.slots:
        under = [at for at, column in enumerate(columns) if column.overlap(slot) > 0]
        cells |= {at: slot.figure if len(under) == 1 and at not in cells else None for at in under}
    return cells


def _is_in_the_margin(line: Line, edge: float) -> bool:
    """The number of a line that is left blank. `edge` is where the shortest label ends."""
    return len(line.row.cells) == 1 and line.slots[0].is_bare and line.slots[0].right < edge


def _is_a_year(slot: Slot) -> bool:
    return bool(slot.figure and YEARS.fullmatch(slot.figure.text))


def _are_years(slots: Sequence[Slot]) -> bool:
    years = [slot.figure.value for slot in slots if slot.figure and slot.is_code]
    return 2 * len(years) > len(slots) and len(years) > 2 and all(b - a == 1 for a, b in pairwise(years))


def _label(line: Line) -> str:
    """After a line's number, the words are no label to the table layer. One from another printing is only a guess."""
    edge = next((slot.left for slot in line.slots[1:]), float("inf"))
    own = line.label if line.twin is None else ""
    words = " ".join(cell.text for cell in line.words if cell.left < edge)
    first = line.row.cells[0].text
    is_period = _DATE.fullmatch(first) or any(
        slot.is_code and slot.figure and slot.figure.text == first for slot in line.slots
    )
    return (own or words or first * bool(is_period))[:_LONGEST_LABEL]
