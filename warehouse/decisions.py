"""Withdrawals, corrections, and the order in which files came."""

from collections import defaultdict
from datetime import UTC, datetime

from ..model.corrections import Correction
from ..model.history import Arrival
from .connection import Database
from .query import Record, fetch, literal, statement


def withdrawals(db: Database) -> dict[str, Record]:
    """The last decision on each document that has had one."""
    return {each["document_id"]: each for each in fetch(db, statement("decisions/withdrawals")).records()}


def corrections(db: Database) -> dict[str, tuple[Correction, ...]]:
    """By document, the earliest first."""
    found: dict[str, tuple[Correction, ...]] = defaultdict(tuple)
    for document_id, *row in fetch(db, statement("decisions/corrections")).rows:
        found[document_id] += (Correction(*row),)
    return dict(found)


def unapplied(db: Database) -> list[Record]:
    return fetch(db, statement("decisions/unapplied")).records()


def record_decision(db: Database, table: str, decision: Record) -> None:
    """The latest holds, even if the clock has been put back."""
    values = ", ".join(f"{literal(value)} AS {name}" for name, value in decision.items())
    last = f"(SELECT max(decided_at) + INTERVAL 1 MICROSECOND FROM stored.{table})"
    now = literal(datetime.now(UTC).replace(tzinfo=None))
    db.execute(f"INSERT INTO stored.{table} BY NAME SELECT {values}, greatest({now}, {last}) AS decided_at")


def arrivals(db: Database) -> list[Arrival]:
    """The earliest first."""
    return [Arrival(*row) for row in fetch(db, statement("decisions/arrivals")).rows]
