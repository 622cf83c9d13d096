"""Put pdfplumber's reading of a ruled table in place of the first, in the rows where the two differ."""

import re
from collections.abc import Collection

from ....model.figure import Box, Source
from ...rows import Cell, Row, clean
from .second import SecondPage, SecondReading

_FIGURE = re.compile(r"[-($ ]*\d[\d,.]*[)% ]*")


def with_ruled_tables(
    rows: list[Row], second: SecondReading, doubted: Collection[int], unread: Collection[int]
) -> tuple[list[Row], list[Row]]:
    """All the rows, and those of them that are pdfplumber's.

    It is slow, so it reads a page only if that has rules, and an unread table only if they part it in another way.
    """
    instead: dict[Row, Row | None] = {}
    by_page: dict[int | None, list[Row]] = {number: [] for number in (*doubted, *unread)}
    for row in (row for row in rows if row.source.page in by_page):
        by_page[row.source.page].append(row)
    for number in sorted({*doubted, *unread}):
        rules, own = second.rules(number), by_page[number]
        if not rules or not (number in doubted or rules.part_otherwise(own)):
            continue
        page = second.page(number)
        for boxes in (row for table in page.tables for row in table if len(row) > 1):
            within = [row for row in own if row.source.box and _is_within(row.source.box, boxes)]
            ruled = _row(page, boxes, within[0].source) if within else None
            if ruled and _replaces(ruled, within) and instead.keys().isdisjoint(within):
                instead |= {row: ruled if row is within[0] else None for row in within}
    return list(filter(None, (instead.get(row, row) for row in rows))), list(filter(None, instead.values()))


def _is_within(row: Box, cells: list[Box]) -> bool:
    inside = row[0] >= cells[0][0] - 1 and row[2] <= cells[-1][2] + 1
    return inside and max(cell[1] for cell in cells) <= (row[1] + row[3]) / 2 <= min(cell[3] for cell in cells)


def _row(page: SecondPage, boxes: list[Box], first: Source) -> Row | None:
    cells = []
    for box in boxes:
        words = [word for word in page.words_in(box) if box[0] <= word.box[0] + 1 < box[2]]
        sizes = [word.size for word in words]
        words = [word for word in words if word.size >= 0.85 * max(sizes)]  # Smaller ones are footnote marks.
        if text := clean(" ".join(word.text for word in words)):
            lefts, tops, rights, bottoms = zip(*(word.box for word in words), strict=True)
            inked = min(lefts), min(tops), max(rights), max(bottoms)
            cells.append(Cell(text, inked[0], inked[2], first._replace(box=inked)))
    return Row(cells, first._replace(box=(*boxes[0][:2], *boxes[-1][2:]))) if cells else None


def _replaces(ruled: Row, rows: list[Row]) -> bool:
    """One row of figures that the first reading parted or ran together. Ruled sections may hold many rows."""
    figures = [cell.text for cell in ruled.cells if _FIGURE.fullmatch(cell.text)]
    stacked = any(len(_FIGURE.findall(cell.text)) > 1 and not any(map(str.isalpha, cell.text)) for cell in ruled.cells)
    firsts = [[cell.text for cell in row.cells if _FIGURE.fullmatch(cell.text)] for row in rows]
    alike = len(rows) == 1 and "".join(firsts[0]).replace(" ", "") == "".join(figures).replace(" ", "")
    return bool(figures) and not stacked and not (alike and len(firsts[0]) == len(figures))
