"""Queries about documents, for deciding what a run has to do and saying what it did."""

from collections import Counter
from collections.abc import Collection

from .connection import Database
from .query import Record, fetch


def known_documents(db: Database) -> dict[str, Record]:
    return {record["document_id"]: record for record in fetch(db, "SELECT * FROM stored.document").records()}


def verdict_counts(db: Database) -> dict[str, Counter[str]]:
    """By document."""
    counts: dict[str, Counter[str]] = {}
    for document_id, verdict, count in fetch(
        db, "SELECT document_id, verdict, count(*) FROM comparisons GROUP BY ALL"
    ).rows:
        counts.setdefault(document_id, Counter())[verdict] = count
    return counts


def open_findings(db: Database, document_ids: Collection[str]) -> Counter[str]:
    """By severity."""
    rows = fetch(db, "SELECT document_id, severity FROM findings WHERE status = 'open'").rows
    return Counter(severity for document_id, severity in rows if document_id in document_ids)


def open_errors(db: Database) -> list[Record]:
    return fetch(
        db, "SELECT * FROM findings WHERE status = 'open' AND severity = 'error' ORDER BY finding_id"
    ).records()
