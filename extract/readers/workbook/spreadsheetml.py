"""Sheets from Excel 2003's XML, which report servers still save under the name .xls."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, fromstring

from ....model.errors import UnreadableFile
from ....model.formula import unread
from .sheets import Sheet
from .styles import Font, RichText, Style

_SS = "{urn:schemas-microsoft-com:office:spreadsheet}"
_NAMED_FORMATS = {"Fixed": "0.00", "Standard": "0.00", "Currency": "0.00", "Percent": "0.00%"}
_RGB = re.compile(r"#([0-9A-Fa-f]{6})")


def spreadsheetml_sheets(text: str) -> Iterator[Sheet]:
    if "<!ENTITY" in text:
        raise UnreadableFile("the XML declares entities, which a workbook never does")
    root = fromstring(text)
    styles = {_get(each, "ID"): _style(each) for each in root.iterfind("{*}Styles/{*}Style")}
    for source in root.iterfind("{*}Worksheet"):
        sheet = Sheet(_get(source, "Name"), "Hidden" in source.findtext("{*}WorksheetOptions/{*}Visible", ""))
        for first, last, column in _numbered(source.iterfind("{*}Table/{*}Column"), "Span"):
            sheet.hidden_columns.update(range(first, last + 1) if _get(column, "Hidden") == "1" else ())
        for top, bottom, row in _numbered(source.iterfind("{*}Table/{*}Row"), "Span"):
            sheet.hidden_rows.update(range(top, bottom + 1) if _get(row, "Hidden") == "1" else ())
            for left, right, cell in _numbered(row.iterfind("{*}Cell"), "MergeAcross"):
                if (data := cell.find("{*}Data")) is not None:
                    style = styles.get(_get(cell, "StyleID") or _get(row, "StyleID"), Style())
                    sheet.values[top, left] = _value(data), style
                    sheet.formulas |= {(top, left): unread(text)} if (text := _get(cell, "Formula")) else {}
                    sheet.merged += [((top, left), (top, right))] if right > left else []
        yield sheet


def _get(element: Element | None, name: str) -> str:
    return "" if element is None else element.get(_SS + name) or element.get(name, "")


def _numbered(elements: Iterator[Element], span: str) -> Iterator[tuple[int, int, Element]]:
    """Each with its first and last place. Only one that follows a gap gives its own."""
    last = -1
    for element in elements:
        first = int(_get(element, "Index") or last + 2) - 1
        last = first + min(int(_get(element, span) or 0), 2**16)
        yield first, last, element


def _style(style: Element) -> Style:
    font, number_format = style.find("{*}Font"), _get(style.find("{*}NumberFormat"), "Format")
    ink, fill = (
        found[1] if (found := _RGB.match(_get(each, "Color"))) else None for each in (font, style.find("{*}Interior"))
    )
    return Style(_NAMED_FORMATS.get(number_format, number_format), Font(_get(font, "StrikeThrough") == "1", ink), fill)


def _value(data: Element) -> object:
    kind, text = _get(data, "Type"), "".join(data.itertext())
    if len(data):
        return RichText(tuple(_runs(data, None)))
    return float(text) if kind == "Number" and text.strip() else text[:10] if kind == "DateTime" else text


def _runs(element: Element, font: Font | None) -> Iterator[tuple[str, Font | None]]:
    yield element.text or "", font
    for child in element:
        if not child.tag.endswith("}Sup"):
            yield from _runs(child, Font(struck=True) if child.tag.endswith("}S") else font)
        yield child.tail or "", font
