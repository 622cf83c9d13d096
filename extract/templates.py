"""A hidden sheet that is left over from another filing is no part of this one."""

from itertools import groupby

from ..model.accounting import FiledTable
from .identity import TARIFF_TITLE, filer_of
from .marks import Mark
from .rows import Row


def _is_on_hidden_sheet(row: Row) -> bool:
    return bool(row.cells[0].marks & Mark.HIDDEN_SHEET)


def without_templates(rows: list[Row]) -> tuple[list[Row], list[FiledTable]]:
    """The rows to read, and a table for each sheet that is set aside."""
    if not rows or rows[0].source.sheet is None:
        return rows, []
    visible = [row for row in rows if not _is_on_hidden_sheet(row)]
    if len(visible) == len(rows):
        return rows, []
    filer, has_tariff = filer_of(visible), _has_tariff(visible)
    kept, tables = [], []
    for name, group in groupby(rows, lambda row: row.source.sheet):
        sheet = list(group)
        cause = _left_over(sheet, filer, has_tariff) if _is_on_hidden_sheet(sheet[0]) else None
        if cause is None:
            kept += sheet
            continue
        figures = sum(cell.stored is not None for row in sheet for cell in row.cells)
        place = sheet[0].source, sheet[-1].source
        tables.append(FiledTable(*place, name or "", None, figures, frozenset(), False, cause, has_rates=False))
    return kept, tables


def _left_over(sheet: list[Row], filer: str | None, has_tariff: bool) -> str | None:
    named = filer_of(sheet)
    if filer and named and named.split()[0].lower() != filer.split()[0].lower():
        return f"the sheet is hidden, and is that of {named}"
    return "the sheet is hidden, and one that is shown has the tariff" if has_tariff and _has_tariff(sheet) else None


def _has_tariff(rows: list[Row]) -> bool:
    titled = (row for row in rows if len(row.cells) == 1 and len(row.text) < 60 and TARIFF_TITLE.search(row.text))
    sheets = {row.source.sheet for row in titled}
    return any(row.source.sheet in sheets and "$/k" in row.text for row in rows)
