"""Read documents and their tariffs back. It needs no frames, so that `diff` starts quickly."""

from collections.abc import Collection

from ..model.history import Document, Identity, Rate
from .connection import Database
from .literals import literal
from .query import fetch


def documents_as_filed(db: Database) -> dict[str, Document]:
    rows = fetch(db, f"SELECT {', '.join(Document._fields)} FROM stored.document ORDER BY document_id").rows
    return {row[0]: Document(*row) for row in rows}


def stored_identities(db: Database) -> dict[str, Identity]:
    rows = fetch(db, f"SELECT {', '.join(Identity._fields)} FROM stored.identity").rows
    return {row[0]: Identity(*row) for row in rows}


def documents_printing(db: Database, docket: str | None = None) -> set[str]:
    """Those that print a tariff of this docket, or of any."""
    query = "SELECT DISTINCT document_id FROM stored.charge WHERE NOT replaced"
    return {row[0] for row in fetch(db, f"{query} AND docket = {literal(docket)}" if docket else query).rows}


def rates_of(db: Database, document_ids: Collection[str]) -> list[Rate]:
    query = f"""
        SELECT {", ".join(Rate._fields)} FROM stored.charge
        WHERE document_id IN ({", ".join(map(literal, document_ids)) or "NULL"}) AND preferred
        ORDER BY document_id, position
    """
    return [Rate(*row) for row in fetch(db, query).rows]
