"""The stored tariff that a bill is priced from."""

from collections.abc import Collection
from datetime import date

from .connection import Database
from .query import Record, fetch, statement


def schedules(db: Database) -> list[Record]:
    """Which distributors and territories have which tariffs, from which days."""
    return fetch(db, statement("tariffs/schedules")).records()


def unread_parts(db: Database, document_ids: Collection[str]) -> list[Record]:
    """The largest of each document first."""
    return fetch(db, statement("documents/unread_parts", document_ids=document_ids)).records()


def tariff_lines(db: Database, territory: str, day: date, proposed: bool) -> list[Record]:
    tariff = statement("tariffs/proposed_on" if proposed else "tariffs/approved_on", territory=territory, day=day)
    return fetch(db, statement("tariffs/lines", tariff=tariff)).records()
