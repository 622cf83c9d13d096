"""Column headings that wrap over several rows, each of which may hold only some of the columns."""

import re

from ...rows import Cell, Row

_MOST_ROWS = 5
_WORD = re.compile(r"[a-z]+|\d[.,]\d|\d%")


def words_of(text: str) -> frozenset[str]:
    return frozenset(_WORD.findall(text.lower()))


def is_heading(row: Row, words: frozenset[str]) -> bool:
    """Whether a row is made of a kind of table's heading words, and no figures."""
    return not row.taken and words_of(row.text) <= words


def heading_rows(rows: list[Row], at: int, words: frozenset[str]) -> range:
    """The run of rows around this one that are made of these words."""
    place = rows[at].source.page, rows[at].source.sheet

    def belongs(index: int) -> bool:
        near = 0 <= index < len(rows) and abs(index - at) < _MOST_ROWS
        return near and (rows[index].source.page, rows[index].source.sheet) == place and is_heading(rows[index], words)

    first, last = at, at
    while belongs(first - 1):
        first -= 1
    while belongs(last + 1):
        last += 1
    return range(first, last + 1)


def stacked(rows: list[Row]) -> Row:
    """One row, whose cells are those that stand above one another, read downwards."""
    columns: list[list[tuple[int, Cell]]] = []
    right = 0.0
    for level, cell in sorted(
        ((at, cell) for at, row in enumerate(rows) for cell in row.cells), key=lambda each: each[1].left
    ):
        if not columns or cell.left >= right:
            columns.append([])
        columns[-1].append((level, cell))
        right = max(right, cell.right)
    cells = []
    for column in columns:
        parts = [cell for _, cell in sorted(column, key=lambda each: each[0])]
        text, left, right = " ".join(part.text for part in parts), column[0][1].left, max(part.right for part in parts)
        cells.append(parts[0]._replace(text=text, left=left, right=right))
    return Row(cells, rows[0].source, grid=True, ocr=rows[0].ocr)
