"""Sheets from .xlsb, record by record. calamine gives no styles, and holds every blank up to the furthest cell."""

import struct
from collections.abc import Iterator
from zipfile import ZipFile

from ....model import limits
from ....model.formula import unread
from ..package import part_of_kind, related
from .display import BUILT_IN
from .sheets import Sheet
from .styles import Font, RichText, Style, indexed_colour, theme_colour

# Record numbers, from Microsoft's [MS-XLSB].
_ROW, _SHARED_STRING, _FONT, _NUMBER_FORMAT, _FILL, _STYLE, _COLUMNS = 0, 19, 43, 44, 45, 47, 60
_BOOK, _SHEET, _MERGE, _CELL_STYLES = 153, 156, 176, 617
_CELLS, _FORMULAS = range(2, 12), range(8, 12)
_SHORT_NUMBER, _ERRORS, _BOOLEANS, _NUMBERS, _TEXTS = 2, (3, 11), (4, 10), (5, 9), (6, 8)
_ERROR_NAMES = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}


def xlsb_sheets(package: ZipFile, main: str) -> Iterator[Sheet]:
    parts = related(package, main)
    styled, shared = (part_of_kind(parts, kind) for kind in ("styles", "sharedStrings"))
    styles, fonts = _styles(package.read(styled) if styled else b"")
    listed = _records(package.read(shared) if shared else b"")
    strings = [_rich_text(body, fonts) for kind, body in listed if kind == _SHARED_STRING]
    from_1904 = False
    for kind, body in _records(package.read(main)):
        from_1904 = bool(body[0] & 1) if kind == _BOOK else from_1904
        if kind == _SHEET:
            link, after = _string(body, 8)
            if link in parts and parts[link].kind == "worksheet":
                sheet = Sheet(_string(body, after)[0], body[0] != 0, from_1904)
                _fill(sheet, package.read(parts[link].path), styles, strings)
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


def _rich_text(body: bytes, fonts: dict[int, Font]) -> str | RichText:
    text, end = _string(body, 1)
    if not body[0] & 1:
        return text
    runs = struct.iter_unpack("<HH", body[end + 4 : end + 4 + 4 * struct.unpack_from("<I", body, end)[0]])
    return RichText.of(text, [(start, fonts.get(font, Font())) for start, font in runs])


def _styles(part: bytes) -> tuple[dict[int, Style], dict[int, Font]]:
    formats, fonts, fills, styles = dict(BUILT_IN), {}, {}, {}
    for kind, body in _records(part):
        if kind == _NUMBER_FORMAT:
            formats[struct.unpack_from("<H", body)[0]] = _string(body, 2)[0]
        elif kind == _FONT:
            fonts[len(fonts)] = Font(bool(body[2] & 8), _colour(body, 12))
        elif kind == _FILL:
            fills[len(fills)] = _colour(body, 4) if body[0] == 1 else None
        elif kind == _CELL_STYLES:
            styles = {}  # The styles before these are named ones, which no cell refers to.
        elif kind == _STYLE:
            number_format, font, fill = struct.unpack_from("<3H", body, 2)
            styles[len(styles)] = Style(formats.get(number_format, ""), fonts.get(font, Font()), fills.get(fill))
    return styles, fonts


def _colour(body: bytes, at: int) -> str | None:
    kind, index, tint, rgb = struct.unpack_from("<BBh3s", body, at)
    by_kind = {1: indexed_colour(index), 2: rgb.hex(), 3: theme_colour(index % 12, max(tint / 32767, -1))}
    return by_kind.get(kind >> 1)


def _fill(sheet: Sheet, part: bytes, styles: dict[int, Style], strings: list[str | RichText]) -> None:
    row = 0
    for kind, body in _records(part):
        if kind == _ROW:
            row = struct.unpack_from("<I", body)[0]
            sheet.hidden_rows.update([row] if body[11] & 0x10 else [])
            limits.within(len(sheet.values), limits.MOST_CELLS, "cells")
        elif kind in _CELLS:
            column, style = struct.unpack_from("<II", body)
            sheet.values[row, column] = _value(kind, body, strings), styles.get(style & 0xFFFFFF, Style())
            if kind in _FORMULAS:
                sheet.formulas[row, column] = unread(f"{len(body)} {body[-5]}")  # its length and last operation
        elif kind == _COLUMNS and body[16] & 1:
            first, last = struct.unpack_from("<II", body)
            sheet.hidden_columns.update(range(first, min(last + 1, 2**14)))
        elif kind == _MERGE:
            top, bottom, left, right = struct.unpack_from("<4I", body)
            sheet.merged.append(((top, left), (bottom, right)))


def _value(kind: int, body: bytes, strings: list[str | RichText]) -> object:
    if kind in _NUMBERS:
        return struct.unpack_from("<d", body, 8)[0]
    if kind in _TEXTS:
        return _string(body, 8)[0]
    if kind in _ERRORS or kind in _BOOLEANS:
        return _ERROR_NAMES.get(body[8], "#N/A") if kind in _ERRORS else bool(body[8])
    packed = struct.unpack_from("<i", body, 8)[0]
    if kind != _SHORT_NUMBER:
        return strings[packed]
    # Its two low bits say whether it is a whole number or the top of a double, and whether it is in hundredths.
    number = float(packed >> 2) if packed & 2 else struct.unpack("<d", struct.pack("<4xi", packed & ~3))[0]
    return number / 100 if packed & 1 else number
