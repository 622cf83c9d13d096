"""Sheets from .xls."""

import io
import struct
from collections.abc import Iterator
from typing import Any

import xlrd
from xlrd.biffh import XLRDError

from ....model.errors import UnreadableFile
from .overtyped import Place
from .sheets import Sheet

_FORMULA, _END_OF_SHEET = 0x0006, 0x000A
_TOKENS_AT = 26
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
"""A protected .xlsx is wrapped in the container of the older format."""
_NEEDS_PASSWORD = "the workbook needs a password; save a copy without one"


def xls_sheets(content: bytes) -> Iterator[Sheet]:
    book = _open(content)
    formats = [getattr(book.format_map.get(style.format_key), "format_str", None) or "" for style in book.xf_list]
    for index in range(book.nsheets):
        source = book.sheet_by_index(index)
        sheet = Sheet(source.name, bool(source.visibility), bool(book.datemode), formulas=_formulas(book, index))
        sheet.merged = [((top, left), (below - 1, beyond - 1)) for top, below, left, beyond in source.merged_cells]
        for row in range(source.nrows):
            for column, (kind, value) in enumerate(zip(source.row_types(row), source.row_values(row), strict=True)):
                if value != "":
                    sheet.values[row, column] = _value(kind, value), formats[source.cell_xf_index(row, column)]
        book.unload_sheet(index)
        yield sheet


def _open(content: bytes) -> xlrd.Book:
    try:
        return xlrd.open_workbook(
            file_contents=content, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
        )
    except XLRDError as error:
        if "encrypted" in str(error) or _ENCRYPTED in content:
            raise UnreadableFile(_NEEDS_PASSWORD) from error
        if "Can't find workbook" in str(error):
            raise UnreadableFile("it is an Office file, but not a workbook; save it as a PDF") from error
        raise


def _value(kind: int, value: Any) -> object:
    if kind == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(value, "#N/A")
    return bool(value) if kind == xlrd.XL_CELL_BOOLEAN else value


def _formulas(book: xlrd.Book, index: int) -> dict[Place, str]:
    """xlrd gives a formula's result alone. Its length and last operation stand here for its text."""
    stream, at = book.mem or b"", book._sh_abs_posn[index]  # pyright: ignore[reportAttributeAccessIssue]
    formulas = {}
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        if kind == _END_OF_SHEET:
            break
        if kind == _FORMULA and size > _TOKENS_AT - 4:
            formulas[struct.unpack_from("<HH", stream, at + 4)] = f"{size} {stream[at + 3 + size]}"
        at += 4 + size
    return formulas
