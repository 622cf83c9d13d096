"""The sheets that make up one deferral workform."""

from dataclasses import dataclass

from ....model.filing import Filing
from ....model.worksheet import Entry, Worksheet
from .cells import columns, rows

CLASS_TABLES = ("earlier_shares", "determinants", "threshold", "allocation", "rider_calculation")


@dataclass(slots=True)
class Workform:
    """The sheets of one workform. A filing may hold several: for each rate zone, or as filed and as revised."""

    sheets: list[Worksheet]

    def sheet(self, kind: str, **words: str) -> Worksheet | None:
        fitting = (sheet for sheet in self.sheets if sheet.kind == kind and words.items() <= sheet.words.items())
        return next(fitting, None)

    def first_printing(self, column: str) -> Worksheet | None:
        return next((sheet for sheet in self.sheets if sheet.kind in CLASS_TABLES and column in columns(sheet)), None)

    def claim(self, account: str) -> tuple[Worksheet, Entry] | None:
        sheet = self.sheet("claim")
        found = [entry for entry in rows(sheet) if entry.words.get("account") == account] if sheet else []
        return (sheet, found[0]) if sheet and len(found) == 1 and "total claim" in columns(sheet) else None


def workforms(filing: Filing) -> list[Workform]:
    """A new workform begins with a table that the last one already has."""
    forms: list[Workform] = []
    seen: set[object] = set()
    for sheet in sorted(filing.worksheets, key=lambda sheet: int(sheet.words.get("row", 0))):
        if sheet.kind in (*CLASS_TABLES, "claim", "regulatory_assets"):
            key = sheet.kind, sheet.words.get("basis"), sheet.words.get("topic")
            if not forms or key in seen:
                forms.append(Workform([]))
                seen = set()
            seen.add(key)
            forms[-1].sheets.append(sheet)
    return forms
