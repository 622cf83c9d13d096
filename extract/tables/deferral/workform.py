"""What all the workform's tables share: their columns, and rows whose blank cells are nothing."""

from collections.abc import Mapping

from ....model.tables.deferral import Column, RowRole, WorkformRow, WorkformTable
from ...layout.fit import Fit
from ...layout.lines import Line
from ...layout.numbers import as_displayed
from ..classes import sum_of


def role_of(line: Line, fit: Fit) -> RowRole:
    """A row that does not say so is the total only at the foot, if it has no label or adds up a column."""
    said = sum_of(line)
    if said == "subtotal":
        return "subtotal"
    at_foot = line is fit.table.lines[-1] and (not line.is_labelled or _sums_a_column(fit))
    return "total" if said or at_foot else "line"


def _sums_a_column(fit: Fit) -> bool:
    above = [cells for line, cells in zip(fit.table.lines[:-1], fit.cells, strict=False) if cells and not sum_of(line)]
    columns = {at: [each.value for cells in above if (each := cells.get(at)) and each.value] for at in fit.names}
    last = fit.cells[-1] or {}
    return any(len(own) > 2 and (each := last.get(at)) and each.value == sum(own) for at, own in columns.items())


def workform_rows(fit: Fit, columns: Mapping[int, Column]) -> list[tuple[Line, WorkformRow]]:
    rows = []
    for line, cells in zip(fit.table.lines, fit.cells, strict=True):
        row = WorkformRow(label=line.label, source=line.source, role=role_of(line, fit))
        for at, column in columns.items() if cells is not None and not _is_garbled(line) else ():
            if cells is not None and at not in cells:
                row.blanks.add(column)
            elif cells is not None and (figure := cells[at]):
                row.cells[column] = as_displayed(figure) if figure.percent or not figure.places else figure
        rows.append((line, row))
    last = columns[max(columns)]
    short = [row for _, row in rows if row.cells and last in row.blanks]
    if len(short) == 1 < len(rows) and short[0].source.converted and short[0].role == "line":
        short[0].blanks.remove(last)  # The one row without a last figure has lost it.
    return rows


def adds_up(sheet: WorkformTable) -> bool:
    """Whether most columns make their total. Extracted text may have lost a row, which the checks allow for."""
    lines = [row for row in sheet.entries if row.role == "line"]
    total = next((row for row in sheet.entries if row.role == "total"), None)
    gaps = [
        abs(figure.value - sum(row.cells[column].value for row in lines if column in row.cells))
        for column, figure in (total.cells.items() if total and not sheet.source.converted else ())
        if figure.value
    ]
    return 2 * sum(gap > len(lines) for gap in gaps) <= max(len(gaps), 2)


def _is_garbled(line: Line) -> bool:
    """Smudged print comes out as stray letters, or as several figures that no spreadsheet would show."""
    cells = [cell for cell in line.row.cells if cell.left >= line.slots[0].left]
    return any(not cell.text.isascii() for cell in cells) or any(
        slot.figure is None and not slot.error for slot in line.slots[:-1]
    )
