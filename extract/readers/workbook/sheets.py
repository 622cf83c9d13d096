"""A sheet as every workbook format gives it, and its rows of cells."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import lru_cache, partial
from itertools import groupby

from ....model import limits
from ....model.accounting import Unread
from ....model.figure import Source
from ....model.formula import Formula, Place, column_name
from ....model.workbook import UNCALCULATED, Tab, Value, Workbook
from ...marks import BLACKED_OUT, Mark, Span, as_seen
from ...rows import Cell, Reading, Row, clean
from .display import Shown, display, serial_date
from .styles import RichText, Style

_DATE_LABEL = re.compile(r"(?:\bdate|until|effective):?$", re.I)
_THOUSANDS = re.compile(r"(?<![\d.])\d{4,}")
_SERIALS = range(32_874, 73_051)  # 1990 to 2099


@dataclass(slots=True)
class Sheet:
    name: str
    hidden: bool = False
    from_1904: bool = False
    values: dict[Place, tuple[object, Style]] = field(default_factory=dict)
    formulas: dict[Place, Formula] = field(default_factory=dict)
    arrays: dict[Place, Place] = field(default_factory=dict)
    merged: list[tuple[Place, Place]] = field(default_factory=list)
    """The first and last cell of each range."""
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)


def reading_of(sheets: Iterable[Sheet], unread_format: str | None = None) -> Reading:
    """`unread_format` names a format whose formulas can only be told apart."""
    workbook = Workbook(_text_of)
    if unread_format:
        workbook.not_recalculable = f"the formulas of {unread_format} file cannot be read; save it as .xlsx"
    reading, cells, uncalculated = Reading(workbook=workbook), 0, []
    for sheet in sheets:
        cells += len(sheet.values)
        limits.within(cells, limits.MOST_CELLS, "cells")
        workbook.tabs[sheet.name], workbook.from_1904 = _tab(sheet), sheet.from_1904
        workbook.display = partial(_text_of, from_1904=sheet.from_1904)
        rows = _rows(sheet)
        reading.rows += rows
        uncalculated += [
            c.source for row in rows if UNCALCULATED in row.text for c in row.cells if c.text == UNCALCULATED
        ]
    if uncalculated:
        what = f"formulas have no stored value ({len(uncalculated):,}, the first at {uncalculated[0]})"
        remedy = "open the workbook in Excel or LibreOffice, recalculate it and save it"
        reading.unread.append(Unread(what, uncalculated[0], remedy, "pages", figures=len(uncalculated)))
    return reading


def _tab(sheet: Sheet) -> Tab:
    values = {place: _plain(value) for place, (value, _) in sheet.values.items()}
    formats = {place: style.number_format for place, (_, style) in sheet.values.items() if style.number_format}
    filled = {place: _shown(*cell, sheet.from_1904).text for place, cell in sheet.values.items() if cell[1].fill}
    blacked_out = {place: text for place, text in filled.items() if BLACKED_OUT in text}
    return Tab(values, formats, sheet.formulas, sheet.hidden, sheet.hidden_rows, sheet.arrays, blacked_out)


def _plain(value: object) -> Value:
    if isinstance(value, Value):
        return value
    if isinstance(value, RichText):
        return "".join(text for text, _ in value.runs)
    return float(value) if isinstance(value, int) else str(value)


def _text_of(value: Value, number_format: str, from_1904: bool = False) -> str:
    text = display(value, number_format, from_1904).text
    is_grouped = type(value) is float and ",#" in number_format
    return _THOUSANDS.sub(lambda found: f"{int(found[0]):,}", text, 1) if is_grouped else text


def _rows(sheet: Sheet) -> list[Row]:
    ends = _merge(sheet)
    rows = []
    for index, places in groupby(sorted(sheet.values), lambda place: place[0]):
        cells: list[Cell] = []
        for place in places:
            text, stored, marks, doubt = _shown(*sheet.values[place], sheet.from_1904)
            if len(text) == 5 and cells and text.isdecimal() and _is_serial_date(int(text), cells[-1]):
                text, stored = serial_date(int(text), sheet.from_1904), None
            if text:
                column, last = place[1], ends.get(place, place)
                if sheet.hidden or index in sheet.hidden_rows or column in sheet.hidden_columns:
                    marks |= _hidden(sheet, place, last)
                source = Source(None, index + 1, sheet.name, f"{column_name(column)}{index + 1}")
                cells.append(Cell(text, column, last[1] + 1, source, stored, doubt, None, marks))
        if cells:
            rows.append(Row(cells, Source(line=index + 1, sheet=sheet.name), grid=True))
    return rows


@lru_cache(maxsize=16384, typed=True)
def _shown(value: object, style: Style, from_1904: bool) -> Shown:
    if isinstance(value, RichText):
        text, marks = value.seen(style)
        return Shown(clean(text), marks=marks)
    shown = display(value, style.number_format, from_1904)
    if not (marks := shown.marks | style.marks()):
        return shown
    text, marks = as_seen([Span(shown.text, marks)])
    return shown._replace(marks=marks) if text == shown.text else Shown(text)


def _hidden(sheet: Sheet, first: Place, last: Place) -> Mark:
    """A merged cell shows if any of it does."""
    ways = {
        Mark.HIDDEN_SHEET: sheet.hidden,
        Mark.HIDDEN_ROW: sheet.hidden_rows.issuperset(range(first[0], last[0] + 1)),
        Mark.HIDDEN_COLUMN: sheet.hidden_columns.issuperset(range(first[1], last[1] + 1)),
    }
    return Mark(sum(mark.value for mark, is_so in ways.items() if is_so))


def _is_serial_date(number: int, label: Cell) -> bool:
    """A date that has lost its format: "Sunset Date", 41029."""
    return number in _SERIALS and bool(_DATE_LABEL.search(label.text)) and not label.text.lower().endswith("to date")


def _merge(sheet: Sheet) -> dict[Place, Place]:
    """Drop what a merged cell covers, and give the last cell of each."""
    for (top, left), (bottom, right) in sheet.merged:
        if (bottom - top + 1) * (right - left + 1) <= 1000:
            for place in ((row, column) for row in range(top, bottom + 1) for column in range(left, right + 1)):
                if place != (top, left):
                    sheet.values.pop(place, None)
    return dict(sheet.merged)
