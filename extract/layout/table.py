"""A table by its shape alone: its caption, its stacked headings, and its figures under their columns."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import takewhile

from ...model.figure import Figure, Source
from ...model.words import Vocabulary
from ..rows import Cell, Row
from .body import Body, Cells
from .lines import Line, Slot
from .numbers import negated
from .runs import is_heading, is_prose

_SUBJECTS = Vocabulary("subjects")
_MOST_HEADING_ROWS = 15
_MOST_BELOW_HEADINGS = 4
_CAPTION_ROWS = 8
_WRAPS_WITH = 4


@dataclass(eq=False, slots=True)
class Column:
    left: float
    right: float
    parts: list[Cell] = field(default_factory=list)
    """The cells of its heading, downwards."""
    filled: int = 0
    """How many lines have a figure in it."""
    group: str = ""
    """The heading that it shares with its neighbours."""

    @property
    def heading(self) -> str:
        return " ".join(part.text for part in self.parts)

    @property
    def endings(self) -> list[str]:
        """Its heading, and then that without each of its upper lines in turn."""
        texts = [part.text for part in self.parts]
        return [" ".join(texts[top:]) for top in range(len(texts))] if texts[1:] else texts

    @property
    def full_heading(self) -> str:
        return f"{self.group} {self.parts[-1].text}" if self.group else self.heading

    def overlap(self, other: "Column | Slot | Cell") -> float:
        """Negative by the gap, where there is one."""
        left, right = other.left, other.right
        return (right if right < self.right else self.right) - (left if left > self.left else self.left)


class Table:
    """Some lines of a run. Its right half, if it is printed apart, is a table of as many lines without labels."""

    def __init__(self, lines: Sequence[Line], halves: Sequence["Table"] = ()) -> None:
        self.lines, self.halves = lines, halves

    @property
    def source(self) -> Source:
        return max(self.head or [self.lines[0].row], key=lambda row: (len(row.cells), len(row.text))).source

    @cached_property
    def lead(self) -> list[Row]:
        """The rows just above its first line."""
        return [row for row in self.lines[0].above if not row.furniture and row.source.sheet == self._sheet]

    @property
    def _sheet(self) -> str | None:
        return self.lines[0].source.sheet

    @cached_property
    def head(self) -> list[Row]:
        """The rows that stand over its figures. One that has a word over the labels too is their top, or their foot."""
        placed = [line for line in self.lines if line.is_placed]
        if not placed:
            return []
        edge = min((line.words[0].right for line in placed if line.label and line.words), default=-1)
        edge = min(edge, min(line.slots[0].left for line in placed))
        head: list[Row] = []
        for count, row in enumerate(reversed(self.lead[-_MOST_HEADING_ROWS:])):
            indented, has_stub = row.cells[0].left >= edge, any(each.cells[0].left < edge for each in head)
            # The words over the labels may wrap, as the others do.
            has_stub = has_stub and not (_WRAPS_WITH < len(row.cells) <= len(head[-1].cells) and not row.grid)
            alone = len(row.cells) == 1 and (is_prose(row) or (edge < 0 and (head or row.source.converted)))
            if (alone and edge < 0 and not head and not is_prose(row)) or (
                not alone and (indented or (is_heading(row) and not has_stub and _is_as_wide(row, head)))
            ):
                head.append(row)
            elif head or count >= _MOST_BELOW_HEADINGS:
                break
        return head[::-1]

    @cached_property
    def caption(self) -> list[Row]:
        """The short rows above its headings, and any between those and its figures."""
        rows = [row for row in self.lines[0].above if row not in self.head and row.source.sheet == self._sheet]
        return rows[-_CAPTION_ROWS:]

    @cached_property
    def subjects(self) -> set[str]:
        """What its headings, its caption and its sheet's name speak of."""
        texts = [self._sheet or "", *(column.full_heading for column in self.columns)]
        texts += [row.text for row in (*self.caption, *self.head)]
        return {found.key for text in texts for found in _SUBJECTS.sequence(text)}

    @property
    def columns(self) -> list[Column]:
        return self._whole[0]

    @property
    def cells(self) -> list[Cells | None]:
        """For each line. None where its figures cannot be placed by where they stand."""
        return self._whole[1]

    @cached_property
    def body(self) -> Body:
        return Body(len(self.columns), self.cells)

    @cached_property
    def is_headed(self) -> bool:
        """Its headings can be told to their columns. Text that is laid out with spaces may set them anywhere."""
        if self.source.converted and not self.lines[0].row.grid:
            return all(column.parts for column in self.columns if column.filled)
        return any(column.parts for column in self.columns)

    @property
    def slipped(self) -> list[Figure]:
        """The figures of a column that a converter may have moved by a row, leaving a blank and a lone figure."""
        found = []
        for at, (line, cells) in enumerate(zip(self.lines, self.cells, strict=True)):
            if cells and len(cells) == 1 and not line.label and line.source.converted:
                [(column, lone)] = cells.items()
                figures = [(each or {}).get(column) for each in self.cells]
                is_total = (
                    lone
                    and abs(2 * lone.value - sum(each.value for each in figures if each)) <= len(figures) * lone.slack
                )
                for side in () if is_total else (figures[:at][::-1], figures[at + 1 :]):
                    run = list(takewhile(lambda figure: figure and figure.text != "-", side))
                    found += run if len(run) < len(side) or not self.lines[0].above else []
        return list(filter(None, found))

    @property
    def rows(self) -> list[Row]:
        """All that it is printed on."""
        body = [row for at, line in enumerate(self.lines) for row in (*(line.above if at else self.head), line.row)]
        return [row for row in body if not row.furniture] + [row for half in self.halves for row in half.rows]

    @cached_property
    def _whole(self) -> tuple[list[Column], list[Cells | None]]:
        columns = self._own_columns()
        cells = [_placed(line, columns) for line in self.lines]
        _drop_clipped_edge(self.lines, cells, len(columns) - 1)
        for half in self.halves:
            for own, more in zip(cells, half.cells, strict=True):
                if own is not None:
                    added = dict.fromkeys(range(len(half.columns))) if more is None else more
                    own |= {len(columns) + at: figure for at, figure in added.items()}
            columns = columns + half.columns
        return columns, cells

    def _own_columns(self) -> list[Column]:
        placed = [line for line in self.lines if line.is_placed and not line.damaged]
        if 2 * len(placed) < sum(not line.is_placed for line in self.lines) or not placed:
            counts = Counter(len(line.slots) for line in self.lines)
            widest = max(counts, key=lambda count: (counts[count] > 1, count))
            return [Column(-1, -1, filled=counts[widest]) for _ in range(widest)]
        columns = _clusters(placed)
        headings = _stacked(self.head)
        texts = [cell for line in placed for cell in (*line.words, *line.tokens)]
        columns = _headed(columns, headings, texts, placed)
        _group(columns, self.head)
        return columns


def _group(columns: list[Column], head: list[Row]) -> None:
    """Headings that come round again, as "kWh, kW, kWh, kW" do, stand in groups under headings of their own."""
    counts = Counter(column.parts[-1].text for column in columns if column.parts)
    groups: list[list[Column]] = [[]]
    for column in columns:
        word = column.parts[-1].text if column.parts else ""
        if counts[word] < 2 or any(other.parts[-1].text == word for other in groups[-1]):
            groups.append([])
        groups[-1] += [column] if counts[word] > 1 else []
    for group in (group for group in groups if len(group) > 1):
        feet = [column.parts[-1] for column in group]
        span = Column(min(feet[0].left, group[0].left), max(feet[-1].right, group[-1].right))
        over = [[cell for cell in row.cells if span.overlap(cell) > 0 and cell not in feet] for row in head]
        for column in group if all(len(cells) < 2 for cells in over) else ():
            column.group = " ".join(cell.text for cells in over for cell in cells)


def _is_as_wide(row: Row, head: list[Row]) -> bool:
    """A setting and its value may stand right above headings that have no word over the labels."""
    return not head or len(row.cells) > 2 or max(len(each.cells) for each in head) < 2


def _clusters(lines: list[Line]) -> list[Column]:
    """The stretches across the page in which figures stand. The fullest lines set them."""
    columns: list[Column] = []
    for line in sorted(lines, key=lambda line: (not line.is_labelled, -len(line.slots))):
        used: set[Column] = set()
        for slot in sorted(line.slots, key=lambda slot: slot.dash):
            met = [columns[at] for at in _met_by(slot, columns)]
            if free := [column for column in met if column not in used]:
                column = max(free, key=lambda column: column.overlap(slot)) if free[1:] else free[0]
                if slot.left < column.left or slot.right > column.right:
                    column.left, column.right = min(column.left, slot.left), max(column.right, slot.right)
            elif not met:
                columns.append(column := Column(slot.left, slot.right))
            else:
                continue
            column.filled += not slot.dash
            used.add(column)
    return sorted(columns, key=lambda column: column.left)


def _stacked(head: list[Row]) -> list[Column]:
    """Each heading, from the cells that stand above one another. One that spans several is left out."""
    headings: list[Column] = []
    for row in reversed(head):
        for cell in row.cells:
            under = [heading for heading in headings if heading.overlap(cell) > 0]
            if not under:
                headings.append(Column(cell.left, cell.right, [cell]))
            elif len(under) == 1 and under[0].parts[0] not in row.cells:
                [heading] = under
                heading.parts.insert(0, cell)
                heading.left, heading.right = min(heading.left, cell.left), max(heading.right, cell.right)
    return sorted(headings, key=lambda heading: heading.left)


def _headed(columns: list[Column], headings: list[Column], texts: list[Cell], lines: list[Line]) -> list[Column]:
    """Give each column the heading over it or beside it. A heading over no cell at all is a blank column's."""

    def distance(column: Column, heading: Column) -> float:
        """Figures are set to the right of their cell, so a heading to their left wins."""
        gap = -column.overlap(heading)
        return 3 * gap + 0.1 if gap >= 0 and heading.left >= column.right else gap

    def is_beside(column: Column, heading: Column) -> bool:
        between = Column(min(column.right, heading.right), max(column.left, heading.left))
        others = (each for each in (*columns, *headings) if each is not column and each is not heading)
        return not any(each.left >= between.left and each.right <= between.right for each in others)

    def is_over_words(heading: Column) -> bool:
        over = max((heading.overlap(column) for column in columns), default=0)
        return over <= 0 and (heading.right <= margin or 2 * sum(heading.overlap(c) > 0 for c in texts) > len(lines))

    margin = max((line.words[0].right for line in lines if line.label and line.words), default=-1)
    margin = min(margin, columns[0].left)
    free = [heading for heading in headings if not is_over_words(heading) and heading.left >= min(margin, 0)]
    pairs = [(column, heading) for column in columns for heading in free]
    for column, heading in sorted(pairs, key=lambda pair: (not pair[0].filled, distance(*pair))):
        if not column.parts and heading in free and (column.overlap(heading) > 0 or is_beside(column, heading)):
            column.parts = heading.parts
            free.remove(heading)
    headed = sum(bool(column.parts) for column in columns)
    # In a table with headings, a stray figure or an accounting minus makes no column.
    least = 2 if 2 * headed > len(columns) and len(lines) > 2 else 0
    kept = [column for column in columns if column.parts or column.filled >= least]
    return sorted(kept + free, key=lambda column: column.left + column.right)


def _placed(line: Line, columns: list[Column]) -> Cells | None:
    filled = [at for at, column in enumerate(columns) if column.filled or column.parts]
    cells = _by_position(line, columns) if line.is_placed and columns[0].left >= 0 else None
    for places in (filled, [at for at in filled if columns[at].filled]) if cells is None else ():
        if len(slots := line.fitted(len(places))) == len(places):
            return {at: slot.figure for at, slot in zip(places, slots, strict=True) if not slot.error}
    return cells


def _by_position(line: Line, columns: list[Column]) -> Cells | None:
    places = [_column_of(slot, columns) for slot in line.slots]
    cells: Cells = {}
    is_minus = False
    for at, (slot, place) in enumerate(zip(line.slots, places, strict=True)):
        after = line.slots[at + 1].figure if slot.dash and at + 1 < len(places) else None
        if after and after.value > 0 and (place is None or place in cells or place == places[at + 1]):
            is_minus = True
        elif place is None and slot.dash:
            continue
        elif place is None or place in cells:
            return None
        elif not slot.error:
            cells[place], is_minus = negated(slot.figure) if is_minus and slot.figure else slot.figure, False
    for cell in line.words[1:] if line.row.grid else ():  # A clipped label can swallow the figure beside it.
        if cell.text[-1].isdigit():
            cells |= {at: None for at, column in enumerate(columns) if column.overlap(cell) > 0 and at not in cells}
    return cells


def _met_by(slot: Slot, columns: list[Column]) -> list[int]:
    """The columns that it overlaps."""
    left, right = slot.left, slot.right
    if left >= right:
        return []
    return [at for at, each in enumerate(columns) if left < each.right and each.left < right and each.left < each.right]


def _column_of(slot: Slot, columns: list[Column]) -> int | None:
    met = _met_by(slot, columns)
    return met[0] if len(met) == 1 else max(met, key=lambda at: columns[at].overlap(slot), default=None)


def _drop_clipped_edge(lines: Sequence[Line], cells: list[Cells | None], last: int) -> None:
    """Where the page's edge cuts several figures of the last column, 751 may read cleanly as 75."""
    placed = [each for each in cells if each is not None and last in each]
    if lines[0].source.converted and sum(each[last] is None for each in placed) > 1:
        for each in placed:
            each[last] = None
