"""Queries about documents, for deciding what a run has to do and saying what it did."""

from collections import Counter
from collections.abc import Collection

from .connection import Database
from .query import Record, fetch, statement


def known_documents(db: Database) -> dict[str, Record]:
    return {record["document_id"]: record for record in fetch(db, statement("documents/stored")).records()}


def largest_loss_first(db: Database) -> list[str]:
    """The documents that were partly read, by the figures that each lost in all."""
    return [document_id for (document_id,) in fetch(db, statement("documents/largest_loss_first")).rows]


def verdict_counts(db: Database) -> dict[str, Counter[str]]:
    """By document."""
    counts: dict[str, Counter[str]] = {}
    for document_id, verdict, count in fetch(db, statement("documents/verdict_counts")).rows:
        counts.setdefault(document_id, Counter())[verdict] = count
    return counts


def open_findings(db: Database, document_ids: Collection[str]) -> Counter[str]:
    """By severity. One that a filing's PDF and its workbook both show counts once."""
    return Counter(dict(fetch(db, statement("findings/open_counts", document_ids=document_ids)).rows))


def open_errors(db: Database) -> list[Record]:
    return fetch(db, statement("findings/open_errors")).records()
