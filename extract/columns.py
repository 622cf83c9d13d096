"""Find a table's columns by their headings, and put each row's figures under them."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from statistics import median

from .fields import Fields, Slot
from .rows import Row

_FIGURE = re.compile(r"\d[.,]\d")


class Headings:
    """The spellings of a kind of table's column headings. Where two match at one place, the earlier wins."""

    def __init__(self, spellings: Mapping[str, str]) -> None:
        self._pattern = re.compile("|".join(f"(?P<{name}>{spelling})" for name, spelling in spellings.items()), re.I)

    def find(self, row: Row) -> "Columns":
        """The columns that a row names, left to right. In a grid, no heading reaches over two cells."""
        found = list(self._pattern.finditer("\t".join(cell.text for cell in row.cells) if row.grid else row.text))
        return Columns([match.lastgroup or "" for match in found], [row.span(*match.span()) for match in found])


def whole_heading(rows: list[Row], at: int) -> Row:
    """A heading row with the words that wrap above and below it put back into its cells."""
    heading = rows[at]
    if len(heading.cells) < 2:
        return heading
    texts = [cell.text for cell in heading.cells]
    for step in (-1, 1):
        for index in range(at + step, at + 3 * step, step):
            if not 0 <= index < len(rows) or not _is_wrapped_part(rows[index], heading):
                break
            for part in rows[index].cells:
                overlaps = [min(part.right, cell.right) - max(part.left, cell.left) for cell in heading.cells]
                place = overlaps.index(max(overlaps))
                texts[place] = f"{part.text} {texts[place]}" if step < 0 else f"{texts[place]} {part.text}"
    cells = [cell._replace(text=text) for cell, text in zip(heading.cells, texts, strict=True)]
    return Row(cells, heading.source, heading.grid, heading.ocr)


def _is_wrapped_part(row: Row, heading: Row) -> bool:
    same_page = (row.source.page, row.source.sheet) == (heading.source.page, heading.source.sheet)
    return same_page and not row.taken and row.cells[0].left >= heading.cells[0].right and not _FIGURE.search(row.text)


@dataclass(slots=True)
class Columns:
    names: list[str]
    spans: list[tuple[float, float]]

    def learn(self, rows: Iterable[Fields]) -> None:
        """Take the columns' places from the rows that fill them all: headings are often centred or shifted."""
        full = [row.slots for row in rows if len(row.slots) == len(self.names) and len(row.row.cells) > 2]
        if full:
            self.spans = [
                (median(slot.left for slot in column), median(slot.right for slot in column))
                for column in zip(*full, strict=True)
            ]

    def align(self, row: Fields) -> dict[str, Slot] | None:
        """Each slot under its column's name, or None where that cannot be told."""
        slots = row.fitted(len(self.names))
        if len(slots) == len(self.names):
            return dict(zip(self.names, slots, strict=True))
        if len(slots) > len(self.names) or len(row.row.cells) == 1:
            return None
        places = [self._nearest(slot) for slot in slots]
        if places != sorted(set(places)):
            return None
        return {self.names[place]: slot for place, slot in zip(places, slots, strict=True)}

    def _nearest(self, slot: Slot) -> int:
        def distance(at: int) -> tuple[float, float]:
            left, right = self.spans[at]
            return max(0.0, left - slot.right, slot.left - right), abs(right - slot.right)

        return min(range(len(self.spans)), key=distance)
