"""Read and write what is known of documents from one another."""

from collections.abc import Collection, Iterable, Mapping

from ..transforms.history.identity import Document, Identity
from ..transforms.history.schedules import Rate
from .batches import OF_DOCUMENTS
from .connection import Database
from .load import replace_rows
from .query import Record, fetch


def documents_as_filed(db: Database) -> dict[str, Document]:
    rows = fetch(db, f"SELECT {', '.join(Document._fields)} FROM stored.document ORDER BY document_id").rows
    return {row[0]: Document(*row) for row in rows}


def stored_identities(db: Database) -> dict[str, Identity]:
    return {
        row[0]: Identity(*row) for row in fetch(db, f"SELECT {', '.join(Identity._fields)} FROM stored.identity").rows
    }


def rates_of(db: Database, document_ids: Collection[str]) -> list[Rate]:
    query = f"""
        SELECT {", ".join(Rate._fields)} FROM stored.charge
        WHERE {OF_DOCUMENTS} AND preferred ORDER BY document_id, position
    """
    return [Rate(*row) for row in fetch(db, query, [list(document_ids)]).rows]


def load_standing(
    db: Database, identities: Iterable[Identity], replaced: Mapping[str, str], class_printings: list[Record]
) -> None:
    """Replace the identity and the standing of these documents."""
    rows = [identity._asdict() for identity in identities]
    document_ids = [row["document_id"] for row in rows]
    replacements = [{"document_id": old, "superseded_by": new} for old, new in replaced.items()]
    for table, records in (("identity", rows), ("replacement", replacements), ("class_printing", class_printings)):
        replace_rows(db, table, document_ids, records)
