"""The rows that the expectations look at."""

from collections.abc import Collection
from typing import TYPE_CHECKING

import duckdb

from ..model.errors import RatecheckError
from .connection import Database
from .query import fetch, fetch_frame, users_frame

if TYPE_CHECKING:
    import polars as pl

OF_DOCUMENTS = "document_id IN (SELECT unnest(?::VARCHAR[]))"

# A comparison that is doubtful or not checked can raise no finding.
_MADE = "SELECT * EXCLUDE (working) FROM stored.comparison WHERE verdict NOT IN ('doubtful', 'not_checked')"


def comparisons_within(db: Database, document_ids: Collection[str]) -> "pl.DataFrame":
    query = f"{_MADE} AND {OF_DOCUMENTS} AND scope IS NULL ORDER BY document_id, position"
    return fetch_frame(db, query, [list(document_ids)])


def comparisons_across(db: Database, scopes: Collection[str]) -> "pl.DataFrame":
    """One that follows from another is left out, since its cause may be in another document and is reported there."""
    query = f"{_MADE} AND scope IN (SELECT unnest(?::VARCHAR[])) AND NOT follows ORDER BY document_id, position"
    return fetch_frame(db, query, [list(scopes)])


def rates_batch(db: Database, document_ids: Collection[str]) -> "pl.DataFrame":
    """For whole families. `reported` marks a rate that a comparison within or across their documents has flagged."""
    query = f"""
        WITH flag AS (
            SELECT document_id, family, class_key, filed, source
            FROM stored.comparison JOIN stored.identity USING (document_id)
            WHERE {OF_DOCUMENTS} AND verdict = 'differs' AND NOT replaced AND check_id <> 'history.peers'
        )
        SELECT c.*,
            EXISTS (FROM flag WHERE flag.document_id = c.document_id AND flag.source = c.source)
            OR EXISTS (FROM flag WHERE flag.family = i.family AND flag.class_key = c.class_key AND flag.filed = c.rate)
            AS reported
        FROM stored.charge AS c JOIN stored.identity AS i USING (document_id)
        WHERE {OF_DOCUMENTS} AND preferred ORDER BY document_id, position
    """
    return fetch_frame(db, query, [list(document_ids)] * 2)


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
    query = f"""
        SELECT document_id, source, min(place::VARCHAR) FROM (
            SELECT document_id, source, place FROM stored.charge
            UNION ALL SELECT document_id, source, place FROM stored.comparison
            UNION ALL SELECT document_id, NULL, '{{}}' FROM stored.document
        ) WHERE {OF_DOCUMENTS} GROUP BY ALL
    """
    return {(document_id, source): place for document_id, source, place in fetch(db, query, [list(document_ids)]).rows}


def own_fingerprint(db: Database) -> str | None:
    """Of the users' own expectations, as they were last applied."""
    return fetch(db, "SELECT max(fingerprint) FROM stored.own_expectations").rows[0][0]
