"""Sheets from .xlsx and .xlsm.

The XML is read here because no library gives value, style and formula in one pass: calamine has only the first, and
openpyxl needs two passes, each several times as long as this one.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import IO
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from ....model import limits
from ....model.formula import Formula, column_number, parsed, place_named, unread
from ....model.workbook import UNCALCULATED
from ..package import part_of_kind, related
from .display import BUILT_IN
from .sheets import Sheet
from .styles import Font, RichText, Style, indexed_colour, theme_colour

_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")  # _x000D_
_RGB = re.compile(r"[0-9A-Fa-f]{6}$")
_TRUE = ("1", "true")
_LEAST_SIZE = {"ht": 1, "width": 0.2}
_PLAIN = Style()


@dataclass(slots=True)
class _Book:
    namespace: str
    strings: list[str | RichText]
    styles: dict[str | None, Style]
    """By a cell's style attribute."""
    formulas: dict[Formula, Formula] = field(default_factory=dict)
    """One of each, for all the cells that have it."""


def xlsx_sheets(package: ZipFile, main: str) -> Iterator[Sheet]:
    root, parts = fromstring(package.read(main)), related(package, main)
    namespace = root.tag.removesuffix("workbook")
    strings, styles = (part_of_kind(parts, kind) for kind in ("sharedStrings", "styles"))
    book = _Book(
        namespace,
        [_text(item) for item in fromstring(package.read(strings))] if strings else [],
        _styles(fromstring(package.read(styles))) if styles else {},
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


def _text(item: Element) -> str | RichText:
    runs = [child for child in item if child.tag.endswith(("}t", "}r")) and not _is_raised(child)]
    texts = [_unescaped("".join(part.text or "" for part in run.iter() if part.tag.endswith("}t"))) for run in runs]
    fonts = [None if (font := run.find("{*}rPr") if len(run) else None) is None else _font(font) for run in runs]
    return RichText(tuple(zip(texts, fonts, strict=True))) if any(fonts) else "".join(texts)


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text) if "_x" in text else text


def _is_raised(run: Element) -> bool:
    """A footnote mark, which would otherwise run into the date or figure before it."""
    return len(run) > 1 and run.find("{*}rPr/{*}vertAlign[@val='superscript']") is not None


def _styles(root: Element) -> dict[str | None, Style]:
    own = {int(each.get("numFmtId", 0)): each.get("formatCode", "") for each in root.iterfind("{*}numFmts/{*}numFmt")}
    formats = BUILT_IN | own
    fonts = dict(enumerate(map(_font, root.iterfind("{*}fonts/{*}font"))))
    solid = "{*}patternFill[@patternType='solid']/{*}fgColor"
    fills = dict(enumerate(_colour(fill.find(solid)) for fill in root.iterfind("{*}fills/{*}fill")))
    styles = [
        Style(
            formats.get(int(each.get("numFmtId", 0)), ""),
            fonts.get(int(each.get("fontId", 0)), Font()),
            fills.get(int(each.get("fillId", 0))),
        )
        for each in root.iterfind("{*}cellXfs/{*}xf")
    ]
    return {str(at): style for at, style in enumerate(styles)} | {None: next(iter(styles), Style())}


def _font(font: Element) -> Font:
    strike = font.find("{*}strike")
    return Font(strike is not None and strike.get("val", "1") in _TRUE, _colour(font.find("{*}color")))


def _colour(colour: Element | None) -> str | None:
    if colour is None:
        return None
    if "theme" in colour.attrib:
        return theme_colour(int(colour.attrib["theme"]), float(colour.get("tint", 0)))
    if "indexed" in colour.attrib:
        return indexed_colour(int(colour.attrib["indexed"]))
    return found[0] if (found := _RGB.search(colour.get("rgb", ""))) else None


def _is_hidden(element: Element, size: str) -> bool:
    return element.get("hidden") in _TRUE or float(element.get(size, 10)) < _LEAST_SIZE[size]


def _fill(sheet: Sheet, stream: IO[bytes], book: _Book, cells_before: int) -> None:
    row_tag, merge_tag, column_tag = (book.namespace + name for name in ("row", "mergeCell", "col"))
    row, fills = -1, {}
    for _, element in iterparse(stream):
        if element.tag == row_tag:
            row = int(element.get("r", row + 2)) - 1
            _fill_row(sheet, row, element, book, fills)
            if _is_hidden(element, "ht"):
                sheet.hidden_rows.add(row)
            element.clear()
            limits.within(cells_before + len(sheet.values), limits.MOST_CELLS, "cells")
        elif element.tag == merge_tag:
            first, _, last = element.get("ref", "").partition(":")
            sheet.merged.append((place_named(first), place_named(last or first)))
        elif element.tag == column_tag and _is_hidden(element, "width"):
            sheet.hidden_columns.update(range(int(element.get("min", 1)) - 1, min(int(element.get("max", 0)), 2**14)))


def _fill_row(sheet: Sheet, row: int, cells: Element, book: _Book, fills: dict[str, Formula]) -> None:
    """A formula that was filled down is written in its first cell only, and kept in `fills` for the others."""
    value_tag, formula_tag = f"{book.namespace}v", f"{book.namespace}f"
    column = -1
    for cell in cells:
        reference = cell.get("r")
        column = column_number(reference.rstrip("0123456789")) if reference else column + 1
        if not len(cell):
            continue
        place, kind, text = (row, column), cell.get("t"), cell.findtext(value_tag)
        if (formula := cell.find(formula_tag)) is not None:
            fill = formula.get("si", "")
            own = parsed(formula.text, place) if formula.text else fills.get(fill, unread(""))
            sheet.formulas[place] = book.formulas.setdefault(own, own)
            if fill:
                fills[fill] = own
            if formula.get("t") == "array":
                sheet.arrays[place] = place_named(formula.get("ref", "").rpartition(":")[2] or reference or "A1")
            if text is None or (not text and kind != "str"):
                kind, text = "e", UNCALCULATED
        if kind == "inlineStr":
            sheet.values[place] = _text(cell[-1]), book.styles.get(cell.get("s"), _PLAIN)
        elif text:
            sheet.values[place] = _value(kind, text, book), book.styles.get(cell.get("s"), _PLAIN)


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
            sheet.values[place] = UNCALCULATED, _PLAIN
