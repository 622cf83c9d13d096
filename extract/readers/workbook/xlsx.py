"""Sheets from .xlsx and .xlsm.

The XML is read here because no library gives value, format and formula in one pass: calamine has only the first, and
openpyxl needs two passes, each several times as long as this one.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import IO
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from ....model import limits
from .display import BUILT_IN
from .overtyped import Place, column_number, shape
from .package import part_of_kind, related
from .sheets import UNCALCULATED, Sheet

_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")  # _x000D_
_TRUE = ("1", "true")
_column = cache(column_number)


@dataclass(slots=True)
class _Book:
    namespace: str
    strings: list[str]
    formats: dict[str | None, str]
    """By a cell's style attribute."""


def xlsx_sheets(package: ZipFile, main: str) -> Iterator[Sheet]:
    root, parts = fromstring(package.read(main)), related(package, main)
    namespace = root.tag.removesuffix("workbook")
    strings, styles = (part_of_kind(parts, kind) for kind in ("sharedStrings", "styles"))
    book = _Book(
        namespace,
        [_text(item) for item in fromstring(package.read(strings))] if strings else [],
        _formats(fromstring(package.read(styles))) if styles else {},
    )
    from_1904 = any(each.get("date1904") in _TRUE for each in root.iterfind("{*}workbookPr"))
    sheets, cells = [], 0
    for entry in root.iterfind("{*}sheets/{*}sheet"):
        part = parts[next(value for name, value in entry.items() if name.endswith("}id"))]
        if part.kind == "worksheet":
            sheets.append(Sheet(entry.get("name", ""), entry.get("state", "visible") != "visible", from_1904))
            with package.open(part.path) as stream:
                _fill(sheets[-1], stream, book, cells)
            cells += len(sheets[-1].values)
    if any(each.get("fullCalcOnLoad") in _TRUE for each in root.iterfind("{*}calcPr")):
        _forget_placeholders(sheets)
    return iter(sheets)


def _text(item: Element) -> str:
    runs = [child for child in item if not child.tag.endswith("rPh")]
    text = "".join(
        part.text or "" for run in runs if not _is_raised(run) for part in run.iter() if part.tag.endswith("}t")
    )
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text) if "_x" in text else text


def _is_raised(run: Element) -> bool:
    """A footnote mark, which would otherwise run into the date or figure before it."""
    return len(run) > 1 and run.find("{*}rPr/{*}vertAlign[@val='superscript']") is not None


def _formats(styles: Element) -> dict[str | None, str]:
    own = {int(each.get("numFmtId", 0)): each.get("formatCode", "") for each in styles.iterfind("{*}numFmts/{*}numFmt")}
    known = BUILT_IN | own
    formats = [known.get(int(style.get("numFmtId", 0)), "") for style in styles.iterfind("{*}cellXfs/{*}xf")]
    return {str(at): number_format for at, number_format in enumerate(formats)} | {None: "".join(formats[:1])}


def _place(reference: str) -> Place:
    letters = reference.rstrip("0123456789")
    return int(reference[len(letters) :]) - 1, _column(letters)


def _fill(sheet: Sheet, stream: IO[bytes], book: _Book, cells_before: int) -> None:
    row_tag, merge_tag = f"{book.namespace}row", f"{book.namespace}mergeCell"
    row, fills = -1, {}
    for _, element in iterparse(stream):
        if element.tag == row_tag:
            row = int(element.get("r", row + 2)) - 1
            _fill_row(sheet, row, element, book, fills)
            element.clear()
            limits.within(cells_before + len(sheet.values), limits.MOST_CELLS, "cells")
        elif element.tag == merge_tag:
            first, _, last = element.get("ref", "").partition(":")
            sheet.merged.append((_place(first), _place(last or first)))


def _fill_row(sheet: Sheet, row: int, cells: Element, book: _Book, fills: dict[str, str]) -> None:
    """A formula that was filled down is written in its first cell only, and kept in `fills` for the others."""
    value_tag, formula_tag = f"{book.namespace}v", f"{book.namespace}f"
    column = -1
    for cell in cells:
        reference = cell.get("r")
        column = _column(reference.rstrip("0123456789")) if reference else column + 1
        if not len(cell):
            continue
        place, kind, text = (row, column), cell.get("t"), cell.findtext(value_tag)
        if (formula := cell.find(formula_tag)) is not None:
            if (fill := formula.get("si")) is not None and formula.text:
                fills[fill] = shape(formula.text, place)
            sheet.formulas[place] = formula.text or fills.get(fill or "", "")
            if text is None or (not text and kind != "str"):
                kind, text = "e", UNCALCULATED
        if kind == "inlineStr":
            text = _text(cell[-1])
        if text:
            sheet.values[place] = _value(kind, text, book), book.formats.get(cell.get("s"), "")


def _value(kind: str | None, text: str, book: _Book) -> object:
    if kind is None or kind == "n":
        return float(text)
    if kind == "s":
        return book.strings[int(text)]
    return text in _TRUE if kind == "b" else text[:10] if kind == "d" else text


def _forget_placeholders(sheets: list[Sheet]) -> None:
    """A program that cannot calculate may store 0 for every formula, and ask Excel to calculate on opening."""
    results = [(sheet, place) for sheet in sheets for place in sheet.formulas if place in sheet.values]
    if all(sheet.values[place][0] == 0 for sheet, place in results):
        for sheet, place in results:
            sheet.values[place] = UNCALCULATED, ""
