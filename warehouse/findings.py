"""Findings, and a reviewer's decisions on them."""

from datetime import UTC, datetime
from typing import Literal

from ..model.errors import RatecheckError
from .connection import Database
from .query import Record, Statement, Table, fetch, statement

Status = Literal["open", "accepted", "dismissed"]

_MOST_NAMED = 5


def list_findings(
    db: Database,
    severity: str | None = None,
    status: str | None = None,
    ldc: str | None = None,
    docket: str | None = None,
) -> Table:
    """Worst first. `ldc` may be any part of a name. What a revised filing has superseded is no longer open."""
    return fetch(db, statement("findings/worst_first", matching=_matching(severity, status, ldc, docket)))


def once_a_filing(
    db: Database,
    severity: str | None = None,
    status: str | None = None,
    ldc: str | None = None,
    docket: str | None = None,
) -> Table:
    """As `list_findings`, but a fault that several files of a filing show is one row. `also_in` has the others."""
    return fetch(db, statement("findings/once_a_filing", matching=_matching(severity, status, ldc, docket)))


def _matching(severity: str | None, status: str | None, ldc: str | None, docket: str | None) -> Statement:
    ranked = statement("findings/ranked")
    return statement("findings/matching", ranked=ranked, severity=severity, status=status, ldc=ldc, docket=docket)


def one_finding(db: Database, prefix: str) -> Record:
    """The row of `findings` with this id, or with the only id that begins so."""
    query = statement("findings/by_prefix", ranked=statement("findings/ranked"), prefix=prefix.strip().lower())
    matches = fetch(db, query).records()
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
    which = {name: finding[name] for name in ("finding_id", "filing_id", "cause", "superseded")}
    now = datetime.now(UTC).replace(tzinfo=None)
    [(count,)] = fetch(db, statement("findings/decide", status=status, reason=reason, now=now, **which)).rows
    return count
