"""Sheets from .xlsb. calamine gives the values; formats and formulas, which it leaves out, come from the records."""

import io
import struct
from collections.abc import Iterator
from zipfile import ZipFile

from python_calamine import CalamineWorkbook

from ....model import limits
from .display import BUILT_IN
from .package import part_of_kind, related
from .sheets import Sheet

# Record numbers, from Microsoft's [MS-XLSB].
_ROW, _NUMBER_FORMAT, _STYLE, _SHEET, _MERGE, _CELL_STYLES = 0, 44, 47, 156, 176, 617
_CELLS, _FORMULAS, _ERRORS = range(2, 12), range(8, 12), (3, 11)
_ERROR_NAMES = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}


def xlsb_sheets(package: ZipFile, main: str, content: bytes) -> Iterator[Sheet]:
    parts = related(package, main)
    styles = part_of_kind(parts, "styles")
    formats = _formats(package.read(styles)) if styles else {}
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    for kind, body in _records(package.read(main)):
        if kind == _SHEET:
            link, after = _string(body, 8)
            if link in parts and parts[link].kind == "worksheet":
                sheet = Sheet(_string(body, after)[0], hidden=body[0] != 0)
                _outline(sheet, package.read(parts[link].path), formats)
                _fill(sheet, book)
                yield sheet


def _records(part: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(part):
        kind, at = _varint(part, at)
        size, at = _varint(part, at)
        yield kind, part[at : at + size]
        at += size


def _varint(part: bytes, at: int) -> tuple[int, int]:
    value = 0
    for shift in (0, 7, 14, 21):
        value |= (part[at] & 0x7F) << shift
        at += 1
        if part[at - 1] < 0x80:
            break
    return value, at


def _string(body: bytes, at: int) -> tuple[str, int]:
    end = at + 4 + 2 * max(struct.unpack_from("<i", body, at)[0], 0)
    return body[at + 4 : end].decode("utf-16-le", "replace"), end


def _formats(styles: bytes) -> dict[int, str]:
    known, used = dict(BUILT_IN), []
    for kind, body in _records(styles):
        if kind == _NUMBER_FORMAT:
            known[struct.unpack_from("<H", body)[0]] = _string(body, 2)[0]
        elif kind == _CELL_STYLES:
            used = []  # The styles before these are named ones, which no cell refers to.
        elif kind == _STYLE:
            used.append(known.get(struct.unpack_from("<H", body, 2)[0], ""))
    return dict(enumerate(used))


def _outline(sheet: Sheet, part: bytes, formats: dict[int, str]) -> None:
    """Every cell's format, with no value yet unless it is an error."""
    row = 0
    for kind, body in _records(part):
        if kind == _ROW:
            row = struct.unpack_from("<I", body)[0]
        elif kind in _CELLS:
            column, style = struct.unpack_from("<II", body)
            error = _ERROR_NAMES.get(body[8], "#N/A") if kind in _ERRORS else None
            sheet.values[row, column] = error, formats.get(style & 0xFFFFFF, "")
            if kind in _FORMULAS:
                sheet.formulas[row, column] = f"{len(body)} {body[-5]}"  # its length and last operation
        elif kind == _MERGE:
            top, bottom, left, right = struct.unpack_from("<4I", body)
            sheet.merged.append(((top, left), (bottom, right)))


def _fill(sheet: Sheet, book: CalamineWorkbook) -> None:
    if not sheet.values:
        return
    rows, columns = (max(indexes) + 1 for indexes in zip(*sheet.values, strict=True))
    limits.within(rows * columns // 10, limits.MOST_CELLS, "cells")  # calamine holds the blanks as well.
    grid = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
    for (row, column), (error, number_format) in sheet.values.items():
        value = error or (grid[row][column] if row < len(grid) and column < len(grid[row]) else "")
        sheet.values[row, column] = float(value) if type(value) is int else value, number_format
