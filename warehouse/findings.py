"""Queries about findings."""

from .connection import Database
from .query import Table, fetch

_WORST_FIRST = (
    "list_position(['error', 'warning', 'note'], severity), abs(effect) DESC NULLS LAST, ldc, path, finding_id"
)


def list_findings(
    db: Database,
    severity: str | None = None,
    status: str | None = None,
    ldc: str | None = None,
    docket: str | None = None,
) -> Table:
    """Worst first. `ldc` may be any part of a name."""
    table = fetch(db, f"SELECT * FROM findings ORDER BY {_WORST_FIRST}")
    rows = [
        row
        for row, finding in zip(table.rows, table.records(), strict=True)
        if severity in (None, finding["severity"])
        and status in (None, finding["status"])
        and (ldc or "").lower() in (finding["ldc"] or "").lower()
        and (docket is None or docket.upper() == finding["docket"])
    ]
    return Table(table.columns, rows)
