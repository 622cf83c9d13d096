"""Sheets from .xls."""

import io
import struct
from collections.abc import Iterator
from typing import Any

import xlrd
from xlrd.biffh import XLRDError

from ....model.errors import UnreadableFile
from ....model.formula import Formula, Place, unread
from .sheets import Sheet
from .styles import Font, RichText, Style

_FORMULA, _END_OF_SHEET = 0x0006, 0x000A
_TOKENS_AT = 26
_SOLID = 1
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
"""A protected .xlsx is wrapped in the container of the older format."""


class Encrypted(Exception):
    pass


def xls_sheets(content: bytes) -> Iterator[Sheet]:
    book = _open(content)
    fonts = [Font(bool(font.struck_out), _colour(book, font.colour_index)) for font in book.font_list]
    styles = [_style(book, style, fonts) for style in book.xf_list]
    for index in range(book.nsheets):
        source = book.sheet_by_index(index)
        sheet = Sheet(source.name, bool(source.visibility), bool(book.datemode), formulas=_formulas(book, index))
        sheet.merged = [((top, left), (below - 1, beyond - 1)) for top, below, left, beyond in source.merged_cells]
        sheet.hidden_rows = {row for row, info in source.rowinfo_map.items() if info.hidden}
        sheet.hidden_columns = {at for at, info in source.colinfo_map.items() if info.hidden or not info.width}
        for row in range(source.nrows):
            for column, (kind, value) in enumerate(zip(source.row_types(row), source.row_values(row), strict=True)):
                if runs := source.rich_text_runlist_map.get((row, column)):
                    value = RichText.of(value, [(start, fonts[font]) for start, font in runs])
                if value != "":
                    sheet.values[row, column] = _value(kind, value), styles[source.cell_xf_index(row, column)]
        book.unload_sheet(index)
        yield sheet


def _open(content: bytes) -> xlrd.Book:
    try:
        return xlrd.open_workbook(
            file_contents=content, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
        )
    except XLRDError as error:
        if "encrypted" in str(error) or _ENCRYPTED in content:
            raise Encrypted from error
        if "Can't find workbook" in str(error):
            raise UnreadableFile("it is an Office file, but not a workbook; save it as .docx or as a PDF") from error
        raise


def _style(book: xlrd.Book, style: Any, fonts: list[Font]) -> Style:
    number_format = getattr(book.format_map.get(style.format_key), "format_str", None) or ""
    fill = _colour(book, style.background.pattern_colour_index) if style.background.fill_pattern == _SOLID else None
    return Style(number_format, fonts[style.font_index] if style.font_index < len(fonts) else Font(), fill)


def _colour(book: xlrd.Book, index: int) -> str | None:
    return bytes(colour).hex() if (colour := book.colour_map.get(index)) else None


def _value(kind: int, value: Any) -> object:
    if kind == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(value, "#N/A")
    return bool(value) if kind == xlrd.XL_CELL_BOOLEAN else value


def _formulas(book: xlrd.Book, index: int) -> dict[Place, Formula]:
    """xlrd gives a formula's result alone. Its length and last operation stand here for its text."""
    stream, at = book.mem or b"", book._sh_abs_posn[index]  # pyright: ignore[reportAttributeAccessIssue]
    formulas = {}
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        if kind == _END_OF_SHEET:
            break
        if kind == _FORMULA and size > _TOKENS_AT - 4:
            formulas[struct.unpack_from("<HH", stream, at + 4)] = unread(f"{size} {stream[at + 3 + size]}")
        at += 4 + size
    return formulas
