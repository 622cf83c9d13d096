"""The rows that the expectations look at."""

from collections.abc import Collection
from typing import TYPE_CHECKING

import duckdb

from ..model.errors import RatecheckError
from .connection import Database
from .query import fetch, fetch_frame, statement, users_frame

if TYPE_CHECKING:
    import polars as pl


def comparisons_within(db: Database, document_ids: Collection[str]) -> "pl.DataFrame":
    return fetch_frame(db, statement("batches/comparisons_within", document_ids=document_ids))


def comparisons_across(db: Database, scopes: Collection[str]) -> "pl.DataFrame":
    """One that follows from another is left out, since its cause may be in another document and is reported there."""
    return fetch_frame(db, statement("batches/comparisons_across", scopes=scopes))


def rates_batch(db: Database, document_ids: Collection[str]) -> "pl.DataFrame":
    """For whole families. `reported` marks a rate that a comparison within or across their documents has flagged."""
    return fetch_frame(db, statement("batches/rates", document_ids=document_ids))


def own_batch(db: Database, query: str) -> "pl.DataFrame":
    """The rows of a user's own expectation. This connection can write, so only a single SELECT is let through."""
    try:
        kinds = [statement.type.name for statement in db.extract_statements(query)]
    except duckdb.Error as error:
        raise RatecheckError(f"the query failed: {error}") from error
    if kinds != ["SELECT"]:
        raise RatecheckError("its query must be one SELECT")
    return users_frame(db, query)


def places_in(db: Database, document_ids: Collection[str]) -> dict[tuple[str, str | None], str]:
    """The page and box, or the cell, of each source in these documents. A document as a whole has the source None."""
    rows = fetch(db, statement("batches/places", document_ids=document_ids)).rows
    return {(document_id, source): place for document_id, source, place in rows}


def own_fingerprint(db: Database) -> str | None:
    """Of the users' own expectations, as they were last applied."""
    return fetch(db, statement("batches/own_fingerprint")).rows[0][0]
