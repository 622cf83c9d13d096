"""A table's cells as they stand, for one that no kind has read."""

import re
from itertools import pairwise

from ...model.figure import Figure
from ...model.tables.grid import Grid, GridRow
from .lines import Line
from .table import Table

_LEADING_NUMBER = re.compile(r"(\d{1,3})\.? (?=[A-Za-z(%])")  # 4 (Under)/Over-Collection
_LONGEST_LABEL = 200


def grid_of(table: Table) -> Grid:
    """Columns that only number the lines, or name years or accounts, are no part of it."""
    placed = [cells if cells is not None else dict.fromkeys(range(len(table.columns))) for cells in table.cells]
    figures = [[figure for cells in placed if (figure := cells.get(at))] for at in range(len(table.columns))]
    ends = {at for at, own in enumerate(figures) if own}
    numbering = [at for at in sorted({min(ends, default=0), max(ends, default=0)} & ends) if _numbers(figures[at])]
    kept = [at for at in sorted(ends) if at not in numbering and not _are_codes(table, figures[at])]
    rows = []
    for line, cells in zip(table.lines, placed, strict=True):
        own = {place: cells[at] for place, at in enumerate(kept) if at in cells}
        label, margin = _label(line), next(filter(None, map(cells.get, numbering)), None)
        leading = None if margin else _LEADING_NUMBER.match(label)
        number = margin.text if margin else leading and leading[1]
        if own and not _are_years([*own.values()]):
            rows.append(GridRow(label[leading.end() if leading else 0 :], own, number, _is_parted(line)))
    for line in (line for line in table.lines if line.is_shaky(in_a_form=False)):
        for figure in line.figures:
            figure.suspect = True
    for figure in table.slipped:
        figure.doubt = figure.doubt or "its column may have slipped by a row"
    return Grid([table.columns[at].full_heading for at in kept], rows)


def _numbers(figures: list[Figure]) -> bool:
    if len(figures) < 2 or not all(figure.text.isdigit() for figure in figures):
        return False
    steps = [later.value - earlier.value for earlier, later in pairwise(figures)]
    return all(0 < step < 9 for step in steps) and 2 * steps.count(1) >= len(steps) and figures[0].value < 1000


def _are_codes(table: Table, figures: list[Figure]) -> bool:
    coded = (
        {slot.figure for line in table.lines for slot in line.slots if slot.is_code}
        if figures[0].text.isdigit()
        else ()
    )
    return len(figures) > 1 and all(figure in coded for figure in figures)


def _are_years(figures: list[Figure | None]) -> bool:
    values = [figure.value for figure in figures if figure and figure.text.isdigit()]
    return len(values) == len(figures) > 2 and all(later - earlier == 1 for earlier, later in pairwise(values))


def _label(line: Line) -> str:
    """After a line's number, the words are no label to the table layer."""
    edge = next((slot.left for slot in line.slots[1:]), float("inf"))
    return (line.label or " ".join(cell.text for cell in line.words if cell.left < edge))[:_LONGEST_LABEL]


def _is_parted(line: Line) -> bool:
    return any(not row.furniture for row in line.above)
