"""The columns of a wide table that are printed on a page of their own."""

from collections.abc import Callable

from ...fields import split_row
from ...rows import Row
from .layout import Table, has_amount, is_unlabelled, table_at

_ROWS_TO_RIGHT_HALF = 20


def join_right_half(table: Table, rows: list[Row], stops: Callable[[Row], bool]) -> None:
    """Add the columns that a wide table prints further on, without labels, if they have a row for each of its own."""
    head: list[Row] = []
    for at in range(table.end, min(table.end + _ROWS_TO_RIGHT_HALF, len(rows))):
        row = rows[at]
        if row.taken or stops(row) or row.source.sheet is not None:
            return
        if head and is_unlabelled(split_row(row)) and (has_amount(row) or row.text == "0"):
            return _join(table, table_at(rows, head, at, lambda line: False), rows)
        same_page = not head or head[-1].source.page == row.source.page
        in_table = row.grid or len(row.cells) > 1 or (not row.source.converted and len(row.text) < 40)
        head = [*head, row] if same_page and in_table else [row] if in_table else []


def _join(table: Table, half: Table, rows: list[Row]) -> None:
    count = next((at for at, line in enumerate(half.lines) if not is_unlabelled(line.fields)), len(half.lines))
    lines = half.lines[:count]
    if count != len(table.lines) or sum(any(line.figures.values()) for line in lines) * 2 < count:
        return
    for line, more in zip(table.lines, lines, strict=True):
        line.figures |= {len(table.columns) + at: figure for at, figure in more.figures.items()}
    table.columns += half.columns
    table.rows += half.rows[: half.rows.index(lines[-1].fields.row) + 1]
    table.end = rows.index(lines[-1].fields.row, table.end) + 1
