"""What the formulas of an .xlsx refer to besides cells: names, tables and other workbooks."""

import re
from urllib.parse import unquote
from xml.etree.ElementTree import Element, fromstring
from zipfile import ZipFile

from ....model.formula import parsed, place_named
from ....model.workbook import NamedTable, Workbook
from ..package import related


def define(workbook: Workbook, package: ZipFile, main: str) -> None:
    root, parts = fromstring(package.read(main)), related(package, main)
    sheets = root.findall("{*}sheets/{*}sheet")
    for name in root.iterfind("{*}definedNames/{*}definedName"):
        local = dict(enumerate(sheets)).get(int(name.get("localSheetId", -1)))
        key = None if local is None else local.get("name"), name.get("name", "").lower()
        workbook.names[key] = parsed(name.text or "#REF!", (0, 0))
    for sheet in sheets:
        for part in related(package, parts[_part_id(sheet)].path).values():
            if part.kind == "table" and part.path in package.namelist():
                table = fromstring(package.read(part.path))
                workbook.tables[table.get("displayName", "").lower()] = _table(table, sheet.get("name", ""))
    for link in root.iterfind("{*}externalReferences/{*}externalReference"):
        part = parts.get(_part_id(link))
        target = next(iter(related(package, part.path).values()), None) if part else None
        workbook.links.append(re.split(r"[/\\]", unquote(target.path))[-1] if target else "")
    if (
        root.find("{*}calcPr[@fullPrecision='0']") is not None
        or root.find("{*}calcPr[@fullPrecision='false']") is not None
    ):
        workbook.not_recalculable = 'the workbook is set to "precision as displayed", which the engine lacks'


def _part_id(entry: Element) -> str:
    return next((value for name, value in entry.items() if name.endswith("}id")), "")


def _table(table: Element, sheet: str) -> NamedTable:
    first, _, last = table.get("ref", "A1").partition(":")
    columns = [each.get("name", "").lower() for each in table.iterfind("{*}tableColumns/{*}tableColumn")]
    rows = int(table.get("headerRowCount", 1)), int(table.get("totalsRowCount", 0))
    return NamedTable(sheet, place_named(first), place_named(last or first), columns, *rows)
