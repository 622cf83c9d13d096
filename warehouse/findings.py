"""Findings, and a reviewer's decisions on them."""

from datetime import UTC, datetime
from typing import Literal

from ..model.errors import RatecheckError
from .connection import Database
from .query import Record, Table, fetch

Status = Literal["open", "accepted", "dismissed"]

_WORST_FIRST = (
    "superseded, list_position(['error', 'warning', 'note'], severity), abs(effect) DESC NULLS LAST, "
    "ldc, filing_id, cause, path, finding_id"
)
_MOST_NAMED = 5


def list_findings(
    db: Database,
    severity: str | None = None,
    status: str | None = None,
    ldc: str | None = None,
    docket: str | None = None,
) -> Table:
    """Worst first. `ldc` may be any part of a name. What a revised filing has superseded is no longer open."""
    table = fetch(db, f"SELECT * FROM findings ORDER BY {_WORST_FIRST}")
    rows = [
        row
        for row, finding in zip(table.rows, table.records(), strict=True)
        if severity in (None, finding["severity"])
        and status in (None, finding["status"])
        and not (status == "open" and finding["superseded"])
        and (ldc or "").lower() in (finding["ldc"] or "").lower()
        and (docket is None or docket.upper() == finding["docket"])
    ]
    return Table(table.columns, rows)


def once_a_filing(table: Table) -> Table:
    """A fault that several current files of a filing show is one row. `also_in` gives its other places."""
    twins: dict[object, list[tuple[tuple, Record]]] = {}
    for row, each in zip(table.rows, table.records(), strict=True):
        twins.setdefault((each["filing_id"], each["cause"], each["status"], each["superseded"]), []).append((row, each))
    rows = [
        (*row, "; ".join(f"{other['path']}: {other['source']}" for _, other in others) or None)
        for (row, _), *others in twins.values()
    ]
    return Table([*table.columns, "also_in"], rows)


def one_finding(db: Database, prefix: str) -> Record:
    """The row of `findings` with this id, or with the only id that begins so."""
    wanted = prefix.strip().lower()
    matches = [found for found in list_findings(db).records() if wanted and found["finding_id"].startswith(wanted)]
    if not matches:
        raise RatecheckError(f"no finding has the id {prefix!r}. `ratecheck findings` lists them")
    if len(matches) > 1:
        some = ", ".join(found["finding_id"] for found in matches[:_MOST_NAMED])
        raise RatecheckError(
            f"{len(matches)} findings have an id that begins {prefix!r}, such as {some}. Give more of it"
        )
    return matches[0]


def decide(db: Database, finding: Record, status: Status, reason: str) -> int:
    """Add a decision on a finding and its twins in the filing's other current files. Gives the number of files."""
    [(count,)] = db.execute(
        """
        INSERT INTO stored.review BY NAME
        SELECT
            finding_id, document_id, cause, check_id, class_key, filed, expected, $status AS status, $reason AS reason,
            -- The latest decision holds, even if the clock has been put back.
            greatest($now, (SELECT max(reviewed_at) + INTERVAL 1 MICROSECOND FROM stored.review)) AS reviewed_at
        FROM findings
        WHERE finding_id = $finding_id
            OR (filing_id = $filing_id AND cause = $cause AND NOT (superseded OR $superseded))
        """,
        {name: finding[name] for name in ("finding_id", "filing_id", "cause", "superseded")}
        | {"status": status, "reason": reason, "now": datetime.now(UTC).replace(tzinfo=None)},
    ).fetchall()
    return count
