"""What a run changed among the findings."""

from pathlib import Path

from .connection import reading
from .query import Record, fetch

Standing = dict[str, Record]
"""The findings that stand, by a key that the same finding keeps in a revised filing."""


def standing_findings(warehouse: Path) -> Standing:
    if not warehouse.exists():
        return {}
    with reading(warehouse) as db:
        return {record["finding_id"]: record for record in fetch(db, "SELECT * FROM findings").records()}


def new_and_resolved(before: Standing, after: Standing) -> tuple[list[Record], list[Record]]:
    return [after[key] for key in after if key not in before], [before[key] for key in before if key not in after]
