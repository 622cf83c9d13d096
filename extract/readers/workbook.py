"""Workbooks. Only stored values are read, so no macro or formula ever runs."""

import io
import re
from collections.abc import Iterable
from datetime import date
from decimal import Decimal

import openpyxl
import xlrd
from openpyxl.utils import get_column_letter

from ...model.figure import LARGEST, MOST_PLACES, Source, last_place, places_of, round_half_up
from ..rows import Cell, Reading, Row, clean

_LITERAL = re.compile(r'"[^"]*"|\\.|\[[^\]]*\]|[_*].')  # the parts of a number format that are not digits
_DECIMALS = re.compile(r"\.([0#?]+)")


def read_xlsx(content: bytes) -> Reading:
    reading = Reading()
    for sheet in openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True).worksheets:
        for number, cells in enumerate(sheet.iter_rows(min_row=1, min_col=1), start=1):
            _add_row(reading, sheet.title, number, ((cell.value, cell.number_format or "") for cell in cells))
    return reading


def read_xls(content: bytes) -> Reading:
    reading = Reading()
    book = xlrd.open_workbook(file_contents=content, formatting_info=True, logfile=io.StringIO())
    for sheet in book.sheets():
        for index in range(sheet.nrows):
            _add_row(reading, sheet.name, index + 1, (_xls_value(book, cell) for cell in sheet.row(index)))
    return reading


def _xls_value(book: xlrd.Book, cell: xlrd.sheet.Cell) -> tuple[object, str]:
    if cell.ctype == xlrd.XL_CELL_DATE:
        return xlrd.xldate_as_datetime(float(cell.value), book.datemode), ""
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code[int(cell.value)], ""
    return cell.value, book.format_map[book.xf_list[cell.xf_index or 0].format_key].format_str or ""


def _add_row(reading: Reading, sheet: str, number: int, values: Iterable[tuple[object, str]]) -> None:
    cells = []
    for at, (value, number_format) in enumerate(values):
        text, stored = _display(value, number_format)
        if text:
            source = Source(line=number, sheet=sheet, cell=f"{get_column_letter(at + 1)}{number}")
            cells.append(Cell(text, at, at + 1, source, stored))
    if cells:
        reading.rows.append(Row(cells, Source(line=number, sheet=sheet), grid=True))


def _display(value: object, number_format: str) -> tuple[str, Decimal | None]:
    """A value at its displayed precision, and the number stored behind it."""
    if isinstance(value, date):
        return f"{value:%Y-%m-%d}", None
    if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) < LARGEST:
        return ("" if value is None else clean(str(value))), None
    pattern = _LITERAL.sub("", number_format).split(";")[0]
    stored = round_half_up(Decimal(f"{value:.15g}") * (100 if "%" in pattern else 1), MOST_PLACES)
    if decimals := _DECIMALS.search(pattern):
        places = min(len(decimals[1]), MOST_PLACES)
    else:
        places = 0 if "0" in pattern or "#" in pattern else places_of(stored)
    shown = round_half_up(stored, places)
    if abs(stored - shown) < last_place(places + 4):  # binary noise, as in 4754.29999999981
        stored = shown
    return f"{shown + 0:f}{'%' if '%' in pattern else ''}", stored
