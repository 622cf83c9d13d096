"""Read documents and their tariffs back. It needs no frames, so that `diff` starts quickly."""

from collections.abc import Collection

from ..model.history import Document, Identity, Rate
from .connection import Database
from .query import fetch, statement


def documents_as_filed(db: Database) -> dict[str, Document]:
    rows = fetch(db, statement("documents/as_filed")).rows
    return {row[0]: Document(*row) for row in rows}


def stored_identities(db: Database) -> dict[str, Identity]:
    rows = fetch(db, statement("documents/identities")).rows
    return {row[0]: Identity(*row) for row in rows}


def documents_printing(db: Database, docket: str | None = None) -> set[str]:
    """Those that print a tariff of this docket, or of any."""
    return {row[0] for row in fetch(db, statement("documents/printing", docket=docket or None)).rows}


def rates_of(db: Database, document_ids: Collection[str]) -> list[Rate]:
    return [Rate(*row) for row in fetch(db, statement("tariffs/rates", document_ids=document_ids)).rows]


def conflicts_in(db: Database, document_ids: Collection[str]) -> dict[tuple[str, str], str]:
    """By document and source."""
    return {row[:2]: row[2] for row in fetch(db, statement("tariffs/conflicts", document_ids=document_ids)).rows}
