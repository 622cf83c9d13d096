"""Wide tables: headings that wrap over many lines, blank cells, and figures cut off at the edge."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from ....model.charges import tariff_places
from ....model.figure import Figure, Source
from ....model.filing import Filing
from ....model.rate_classes import known_class
from ....model.worksheet import Entry, Worksheet
from ...fields import Fields, Slot, split_row
from ...numbers import negate
from ...rows import Row
from ..class_rows import PAGE_FURNITURE

ACCOUNT_ROW = re.compile(r"[A-Za-z)] 15\d\d(?: [(\d$-]|$)")  # RSVA - Power 1588 (131,599)
_AMOUNT = re.compile(r"\d,\d{3}|\d\.\d\d|\d{5}")  # 733,074, and no year or account number
_WORD = re.compile(r"[A-Za-z]{3}")
_SUBTOTAL = re.compile(r"sub.{0,4}total", re.I)
_TOTAL = re.compile(r"(?:grand )?tota", re.I)
_TEMPLATE_ROW = re.compile(r"(?:NA )?rate class \d+", re.I)
_SMUDGED = re.compile(r"\(?0[\d,]")  # 000,000
_CLIPPED = re.compile(r"\(?[\d,.]*\d[\d,.]*\)?")  # (947,12
_NEXT_TABLE = re.compile(
    r"(?:rate |customer )?class\b|(?:updated |revised )?(?:table|appendix) \w|calculation of", re.I
)
_LONGEST_LABEL = 160
_STRAY_ROWS = 3


@dataclass(slots=True)
class Column:
    heading: str
    left: float
    right: float
    source: Source
    name: str = ""


@dataclass(slots=True)
class Line:
    fields: Fields
    figures: dict[int, Figure | None] = field(default_factory=dict)
    """By column. None is unreadable; a blank cell has no key."""

    @property
    def role(self) -> str:
        label = self.fields.label
        return "subtotal" if _SUBTOTAL.match(label) else "total" if not label or _TOTAL.match(label) else "line"

    @property
    def rate_class(self) -> str:
        """The class's own cell, without the codes and metrics that stand beside it."""
        label = self.fields.label
        texts = [cell.text for cell in self.fields.row.cells if cell.text in label and known_class(cell.text)]
        return max(texts, key=len, default=label)


@dataclass(slots=True)
class Table:
    columns: list[Column]
    lines: list[Line]
    rows: list[Row]
    end: int
    """The index of the row after its last."""

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns if column.name]

    def name_columns(self, spellings: Mapping[str, str]) -> None:
        for column in self.columns:
            column.name = name_of(column.heading, spellings)

    def entry(self, line: Line, role: str | None = None) -> Entry:
        """A blank cell is marked so in `words`. A column in neither `figures` nor `words` was not read."""
        entry = Entry(line.fields.label, line.fields.row.source, words={"role": role or line.role})
        for at, column in enumerate(self.columns):
            if column.name and at not in line.figures:
                entry.words[column.name] = "blank"
            elif column.name and (figure := line.figures[at]):
                entry.figures[column.name] = as_displayed(figure) if figure.percent or not figure.places else figure
        return entry

    def add_to(self, filing: Filing, sheet: Worksheet, what: str) -> None:
        for row in self.rows:
            row.taken = True
        if len(set(self.names)) < len(self.names):
            filing.unread.append(f"{what} at {sheet.source}: its columns cannot be told apart")
            return
        sheet.words |= {"columns": "|".join(self.names), "title": what, "row": str(self.end)}
        filing.worksheets.append(sheet)
        if smudged := [line.fields.row.source for line in self.lines if None in line.figures.values()]:
            others = f" and in {len(smudged) - 1} more rows" if len(smudged) > 1 else ""
            filing.unread.append(f"{what}: figures are cut off or cannot be read at {smudged[0]}{others}")


def as_displayed(figure: Figure) -> Figure:
    """Workforms differ in which cents they round away, so a workbook is held to no finer digits than its printout."""
    figure.value = figure.printed
    return figure


def doubt_if_clipped(rate: Figure, part: str) -> None:
    """Extracted text loses the digits that a narrow column cuts off."""
    if rate.source.converted and 0 < rate.places < tariff_places("$" if part == "fixed" else None):
        rate.doubt = rate.doubt or "its last digits are clipped"


def name_of(heading: str, spellings: Mapping[str, str]) -> str:
    """The first spelling found in a heading decides."""
    return next((name for name, spelling in spellings.items() if re.search(spelling, heading, re.I)), "")


def stacked(head: list[Row]) -> list[Column]:
    """Each column's heading, from the cells that stand above one another. One that spans columns is left out."""
    columns: list[Column] = []
    for row in reversed(head):
        for cell in row.cells:
            under = [column for column in columns if min(column.right, cell.right) > max(column.left, cell.left)]
            if not under:
                columns.append(Column(cell.text, cell.left, cell.right, cell.source))
            elif len(under) == 1:
                [column] = under
                column.heading, column.source = f"{cell.text} {column.heading}", cell.source
                column.left, column.right = min(column.left, cell.left), max(column.right, cell.right)
    return sorted(columns, key=lambda column: column.left)


def has_amount(row: Row) -> bool:
    return bool(_AMOUNT.search(row.text))


def is_run_together(rows: list[Row], heading: int) -> bool:
    """A heading over a class's figures, in text that has lost the gaps between its cells."""
    below = rows[heading + 1 : heading + 2]
    return any(len(row.cells) == 1 and known_class(row.text) and has_amount(row) for row in below)


def is_unlabelled(fields: Fields) -> bool:
    return bool(fields.slots) and not _WORD.search(fields.label)


def table_at(rows: list[Row], head: list[Row], first: int, ends: Callable[[Line], bool]) -> Table:
    """The rows of figures from `first` on, down to the one that `ends` the table."""
    table = Table(stacked(head), [], list(head), first)
    repeated, strays = {row.text for row in head}, 0
    for at in range(first, len(rows)):
        row = rows[at]
        if row.taken or strays > _STRAY_ROWS or row.source.sheet != rows[first].source.sheet:
            break
        line = Line(_split(row))
        if row.text in repeated or _TEMPLATE_ROW.match(row.text) or _is_furniture(rows, at):
            continue
        if _NEXT_TABLE.match(row.text) or len(line.fields.label) > _LONGEST_LABEL:
            break
        if len(row.cells) == 1 and len(line.fields.slots) > 1 and is_unlabelled(line.fields):
            break  # another column, which a converter has run into one line
        if not line.fields.slots:
            strays += 1
            continue
        line.figures = placed(line.fields, table.columns)
        table.lines.append(line)
        table.rows += rows[table.end : at + 1]
        table.end, strays = at + 1, 0
        if ends(line):
            if line.fields.label or at + 1 == len(rows) or not _is_ordinary_row(rows[at + 1]):
                break
            line.fields.label = "a row whose label is lost"
    _drop_clipped_edge(table)
    return table


def _is_ordinary_row(row: Row) -> bool:
    return len(row.cells) > 1 and bool(known_class(row.text) or ACCOUNT_ROW.search(row.text))


def _split(row: Row) -> Fields:
    """A clipped figure before the row's first clean one is no part of its label."""
    fields = split_row(row)
    edge = fields.slots[0].left if fields.slots else row.cells[-1].right
    clipped = [cell for cell in row.cells if cell.right <= edge and _CLIPPED.fullmatch(cell.text)]
    for cell in reversed(clipped):
        fields.label = fields.label.replace(cell.text, "").strip()
        fields.slots.insert(0, Slot(None, cell.left, cell.right))
    return fields


def _is_furniture(rows: list[Row], at: int) -> bool:
    """A bare number is a page's only at its top or foot. Elsewhere it is a small total without a label."""
    row, pages = rows[at], [other.source.page for other in rows[max(0, at - 1) : at + 2]]
    inside = row.cells[0].left > 0 if row.grid else pages == [row.source.page] * 3 and not row.source.converted
    return bool(PAGE_FURNITURE.match(row.text)) and not (row.text.isdigit() and inside)


def placed(fields: Fields, columns: list[Column]) -> dict[int, Figure | None]:
    """Each figure under its column. A row that shows damage, or does not fit, is unreadable throughout."""
    unreadable: dict[int, Figure | None] = dict.fromkeys(range(len(columns)))
    if not columns or _is_garbled(fields):
        return unreadable
    slots = fields.slots
    places = [_nearest(slot, columns) for slot in slots]
    figures: dict[int, Figure | None] = {}
    for at, (slot, place) in enumerate(zip(slots, places, strict=True)):
        after = slots[at + 1].figure if at + 1 < len(slots) else None
        if slot.dash and after and after.value > 0 and (place in figures or place == places[at + 1]):
            negate(after)
        elif place in figures:
            return unreadable
        else:
            figures[place] = slot.figure
    return figures


def _nearest(slot: Slot, columns: list[Column]) -> int:
    def gap(at: int) -> float:
        """Negative where they overlap. Figures are set to the right of their cell, so a heading to the left wins."""
        column = columns[at]
        apart = max(column.left, slot.left) - min(column.right, slot.right)
        return apart * 3 if apart > 0 and column.left >= slot.right else apart

    return min(range(len(columns)), key=gap)


def _is_garbled(fields: Fields) -> bool:
    """Smudged print comes out as stray letters, or as figures that no spreadsheet would show."""
    cells = [cell for cell in fields.row.cells if fields.slots and cell.left >= fields.slots[0].left]
    return any(not cell.text.isascii() or _SMUDGED.match(cell.text) for cell in cells)


def _drop_clipped_edge(table: Table) -> None:
    """Where the page's edge cuts some figures of the last column, 751 may read cleanly as 75."""
    last = len(table.columns) - 1
    sound = [line for line in table.lines if any(line.figures.values())]
    if any(line.figures.get(last, "blank") is None and not line.fields.slots[-1].error for line in sound):
        for line in table.lines:
            if last in line.figures:
                line.figures[last] = None
    short = [line for line in sound if last not in line.figures]
    if len(short) == 1 < len(sound) and short[0].fields.row.source.converted and short[0].role == "line":
        short[0].figures[last] = None  # The one row without a last figure has lost it.
