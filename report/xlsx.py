"""Write plain tables as a workbook, with frozen headings and filters.

XlsxWriter takes 150 ms for one filing's 2,000 comparisons, which is several times the cost of all the rest of its
report. Tables this plain need only a few parts of the format, and no cell is ever written as a formula.
"""

import io
import re
import zipfile
from collections.abc import Sequence
from decimal import Decimal
from html import escape
from string import ascii_uppercase
from typing import Literal, NamedTuple

from ..model.spreadsheet_text import looks_like_formula

_MOST_ROWS = 1_048_575
_LONGEST_TEXT = 32_767
_NOT_XML = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_LIKE_AN_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")  # _x0041_, which Excel would read as A

_MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"

_TOP, _WRAPPED = '<alignment vertical="top"/>', '<alignment vertical="top" wrapText="1"/>'
_STYLES = {
    "default": "<xf/>",
    "heading": f'<xf fontId="1" fillId="2" applyFont="1" applyFill="1" applyAlignment="1">{_WRAPPED}</xf>',
    "text": f'<xf applyAlignment="1">{_TOP}</xf>',
    "prose": f'<xf applyAlignment="1">{_WRAPPED}</xf>',
    # Stays text even when a reader edits the cell.
    "quoted": f'<xf quotePrefix="1" applyAlignment="1">{_WRAPPED}</xf>',
    "count": f'<xf numFmtId="1" applyNumberFormat="1" applyAlignment="1">{_TOP}</xf>',
    "dollars": f'<xf numFmtId="4" applyNumberFormat="1" applyAlignment="1">{_TOP}</xf>',
    "figure": f'<xf numFmtId="164" applyNumberFormat="1" applyAlignment="1">{_TOP}</xf>',
}
_STYLE = {name: index for index, name in enumerate(_STYLES)}
_STYLESHEET = (
    f'<styleSheet {_MAIN}><numFmts count="1"><numFmt numFmtId="164" formatCode="#,##0.00########"/></numFmts>'
    '<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>'
    '<font><b/><sz val="11"/><color rgb="FFFFFFFF"/><name val="Calibri"/></font></fonts>'
    '<fills count="3"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>'
    '<fill><patternFill patternType="solid"><fgColor rgb="FF1D3557"/></patternFill></fill></fills>'
    '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>'
    '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>'
    f'<cellXfs count="{len(_STYLES)}">{"".join(_STYLES.values())}</cellXfs>'
    '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>'
)

Value = str | Decimal | int | None


class Column(NamedTuple):
    heading: str
    width: int
    kind: Literal["text", "prose", "count", "dollars", "figure"] = "text"
    """The last three are numbers, which may be given as their digits."""


class Sheet(NamedTuple):
    name: str
    columns: Sequence[Column]
    """At most 26."""
    rows: Sequence[Sequence[Value]]

    @property
    def corner(self) -> tuple[str, int]:
        return ascii_uppercase[len(self.columns) - 1], len(self.rows) + 1


def workbook(tables: Sequence[Sheet]) -> bytes:
    """A table too long for a sheet goes on over further ones."""
    sheets = [
        Sheet(f"{name} {start // _MOST_ROWS + 1}" if start else name, columns, rows[start : start + _MOST_ROWS])
        for name, columns, rows in tables
        for start in range(0, len(rows) or 1, _MOST_ROWS)
    ]
    strings: dict[str, int] = {}
    inner = {f"worksheets/sheet{n}.xml": ("worksheet", _sheet(sheet, strings)) for n, sheet in enumerate(sheets, 1)}
    inner |= {"styles.xml": ("styles", _STYLESHEET), "sharedStrings.xml": ("sharedStrings", _strings(strings))}
    kinds = {name: kind for name, (kind, _) in inner.items()}
    parts = {
        "[Content_Types].xml": _content_types(kinds | {"workbook.xml": "sheet.main"}),
        "_rels/.rels": _relationships({"xl/workbook.xml": "officeDocument"}),
        "xl/workbook.xml": _book(sheets),
        "xl/_rels/workbook.xml.rels": _relationships(kinds),
    } | {f"xl/{name}": xml for name, (_, xml) in inner.items()}
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, xml in parts.items():
            declared = f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n{xml}'
            archive.writestr(zipfile.ZipInfo(name), declared, zipfile.ZIP_DEFLATED, compresslevel=1)
    return content.getvalue()


def _sheet(sheet: Sheet, strings: dict[str, int]) -> str:
    def text_cell(text: str, kind: str) -> str:
        style = _STYLE["quoted" if looks_like_formula(text) else kind]
        return f'" s="{style}" t="s"><v>{strings.setdefault(text, len(strings))}</v></c>'

    def column_of_cells(letter: str, column: Column, values: Sequence[Value]) -> list[str]:
        """Values repeat down a column, so each is dressed once."""
        ends: dict[Value, str] = {
            value: text_cell(str(value), column.kind)
            if column.kind in ("text", "prose")
            else f'" s="{_STYLE[column.kind]}"><v>{Decimal(value):f}</v></c>'
            for value in dict.fromkeys(values)
            if value is not None and value != ""
        }
        return [f'<c r="{letter}{row}{ends[value]}' if value in ends else "" for row, value in enumerate(values, 2)]

    lettered = list(zip(ascii_uppercase, sheet.columns, strict=False))
    headings = [f'<c r="{letter}1{text_cell(column.heading, "heading")}' for letter, column in lettered]
    columns = [column_of_cells(*each, [row[at] for row in sheet.rows]) for at, each in enumerate(lettered)]
    extent = "A1:{}{}".format(*sheet.corner)
    rows = enumerate((headings, *zip(*columns, strict=True)), 1)
    widths = (
        f'<col min="{n}" max="{n}" width="{each.width}" customWidth="1"/>' for n, each in enumerate(sheet.columns, 1)
    )
    return (
        f'<worksheet {_MAIN}><dimension ref="{extent}"/><sheetViews><sheetView workbookViewId="0">'
        '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>'
        f"<cols>{''.join(widths)}</cols><sheetData>"
        + "".join([f'<row r="{number}">{"".join(cells)}</row>' for number, cells in rows])
        + f'</sheetData><autoFilter ref="{extent}"/></worksheet>'
    )


def _strings(strings: dict[str, int]) -> str:
    texts = (_LIKE_AN_ESCAPE.sub("_x005F_", _NOT_XML.sub(" ", text[:_LONGEST_TEXT])) for text in strings)
    items = "".join(f'<si><t xml:space="preserve">{escape(text, quote=False)}</t></si>' for text in texts)
    return f"<sst {_MAIN}>{items}</sst>"


def _book(sheets: list[Sheet]) -> str:
    names = "".join(f'<sheet name="{sheet.name}" sheetId="{n}" r:id="rId{n}"/>' for n, sheet in enumerate(sheets, 1))
    filters = "".join(
        f'<definedName name="_xlnm._FilterDatabase" localSheetId="{index}" hidden="1">'
        f"'{sheet.name}'!$A$1:${sheet.corner[0]}${sheet.corner[1]}</definedName>"
        for index, sheet in enumerate(sheets)
    )
    return (
        f'<workbook {_MAIN} xmlns:r="{_RELATION}"><bookViews><workbookView/></bookViews>'
        f"<sheets>{names}</sheets><definedNames>{filters}</definedNames></workbook>"
    )


def _relationships(kinds: dict[str, str]) -> str:
    links = "".join(
        f'<Relationship Id="rId{number}" Type="{_RELATION}/{kind}" Target="{name}"/>'
        for number, (name, kind) in enumerate(kinds.items(), 1)
    )
    return f'<Relationships xmlns="{_PACKAGE}/relationships">{links}</Relationships>'


def _content_types(kinds: dict[str, str]) -> str:
    parts = "".join(
        f'<Override PartName="/xl/{name}" ContentType="{_TYPE}.{kind}+xml"/>' for name, kind in kinds.items()
    )
    return (
        f'<Types xmlns="{_PACKAGE}/content-types"><Default Extension="xml" ContentType="application/xml"/>'
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f"{parts}</Types>"
    )
