"""The sheets that make up one deferral workform."""

from dataclasses import dataclass

from ....model.filing import Filing
from ....model.tables.deferral import (
    Allocation,
    ClassTable,
    Column,
    Holds,
    RiderCalculation,
    WorkformRow,
    WorkformTable,
)
from . import headings
from .cells import rows


@dataclass(slots=True)
class Workform:
    """The sheets of one workform. A filing may hold several: for each rate zone, or as filed and as revised."""

    sheets: list[WorkformTable]

    def sheet(self, kind: str) -> WorkformTable | None:
        return next((sheet for sheet in self.sheets if sheet.kind == kind), None)

    @property
    def class_tables(self) -> list[ClassTable]:
        return [sheet for sheet in self.sheets if isinstance(sheet, ClassTable)]

    @property
    def allocations(self) -> list[Allocation]:
        return [sheet for sheet in self.sheets if isinstance(sheet, Allocation)]

    def allocation(self, basis: Holds) -> Allocation | None:
        return next((sheet for sheet in self.allocations if sheet.basis == basis), None)

    def first_printing(self, column: Column) -> ClassTable | None:
        return next((sheet for sheet in self.class_tables if column in sheet.columns), None)

    def claim(self, account: str) -> tuple[WorkformTable, WorkformRow] | None:
        sheet = self.sheet("claim")
        found = [entry for entry in rows(sheet) if entry.account == account] if sheet else []
        return (sheet, found[0]) if sheet and len(found) == 1 and headings.TOTAL_CLAIM in sheet.columns else None


def workforms(filing: Filing) -> list[Workform]:
    """A new workform begins with a table that the last one already has."""
    forms: list[Workform] = []
    seen: set[object] = set()
    for sheet in filing.sheets(WorkformTable):
        if isinstance(sheet, ClassTable) or sheet.kind in ("claim", "regulatory_assets"):
            basis = sheet.basis if isinstance(sheet, Allocation) else None
            key = sheet.kind, basis, sheet.topic if isinstance(sheet, RiderCalculation) else None
            if not forms or key in seen:
                forms.append(Workform([]))
                seen = set()
            seen.add(key)
            forms[-1].sheets.append(sheet)
    return forms


def is_global_adjustment(sheet: WorkformTable) -> bool:
    return isinstance(sheet, RiderCalculation) and sheet.topic == "global_adjustment"
