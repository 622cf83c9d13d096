"""Queries about documents, for deciding what a run has to do and saying what it did."""

from collections import Counter
from collections.abc import Collection

from .connection import Database
from .query import Record, fetch

_OPEN = "status = 'open' AND NOT superseded"


def known_documents(db: Database) -> dict[str, Record]:
    return {record["document_id"]: record for record in fetch(db, "SELECT * FROM stored.document").records()}


def largest_loss_first(db: Database) -> list[str]:
    """The documents that were partly read, by the figures that each lost in all."""
    query = """
        SELECT document_id FROM unread_parts GROUP BY document_id, path
        ORDER BY sum(figures) DESC, bool_or(may_hide_rates) DESC, path, document_id
    """
    return [document_id for (document_id,) in fetch(db, query).rows]


def verdict_counts(db: Database) -> dict[str, Counter[str]]:
    """By document."""
    counts: dict[str, Counter[str]] = {}
    for document_id, verdict, count in fetch(
        db, "SELECT document_id, verdict, count(*) FROM comparisons GROUP BY ALL"
    ).rows:
        counts.setdefault(document_id, Counter())[verdict] = count
    return counts


def open_findings(db: Database, document_ids: Collection[str]) -> Counter[str]:
    """By severity. One that a filing's PDF and its workbook both show counts once."""
    rows = fetch(db, f"SELECT document_id, filing_id, cause, severity FROM findings WHERE {_OPEN}").rows
    distinct = {(filing, cause, severity) for document, filing, cause, severity in rows if document in document_ids}
    return Counter(severity for _, _, severity in distinct)


def open_errors(db: Database) -> list[Record]:
    return fetch(db, f"SELECT * FROM findings WHERE {_OPEN} AND severity = 'error' ORDER BY finding_id").records()
