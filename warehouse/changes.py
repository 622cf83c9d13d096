"""What a run changed among the findings."""

from pathlib import Path

from .connection import reading
from .query import Record, fetch, statement

Standing = list[Record]
"""The rows of `findings` that no revision has superseded, worst first."""


def standing_findings(warehouse: Path) -> Standing:
    if not warehouse.exists():
        return []
    with reading(warehouse) as db:
        return fetch(db, statement("findings/standing", ranked=statement("findings/ranked"))).records()


def new_and_resolved(before: Standing, after: Standing) -> tuple[list[Record], list[Record]]:
    """A finding that a revision or another format repeats is neither. One that several files share is given once."""
    return _only_in(after, before), _only_in(before, after)


def _only_in(these: Standing, those: Standing) -> list[Record]:
    # A file keeps its findings' ids when it moves to another filing, as it does once its docket is supplied.
    ids = {finding["finding_id"] for finding in those}
    shared = {_key(finding) for finding in those} | {_key(finding) for finding in these if finding["finding_id"] in ids}
    alone: dict[tuple[str, str], Record] = {}
    for finding in these:
        if _key(finding) not in shared:
            alone.setdefault(_key(finding), finding)
    return list(alone.values())


def _key(finding: Record) -> tuple[str, str]:
    return finding["filing_id"], finding["cause"]
