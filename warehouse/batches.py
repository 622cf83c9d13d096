"""The rows that the expectations look at."""

from collections.abc import Collection

import polars as pl

from .connection import Database
from .query import fetch_frame

OF_DOCUMENTS = "document_id IN (SELECT unnest(?::VARCHAR[]))"


def comparisons_batch(db: Database, document_ids: Collection[str]) -> pl.DataFrame:
    """Every comparison that was made. One that is doubtful or not checked can raise no finding."""
    query = f"""
        SELECT * EXCLUDE (working) FROM stored.comparison
        WHERE {OF_DOCUMENTS} AND verdict NOT IN ('doubtful', 'not_checked') ORDER BY document_id, position
    """
    return fetch_frame(db, query, [list(document_ids)])


def rates_batch(db: Database, document_ids: Collection[str]) -> pl.DataFrame:
    query = f"SELECT * FROM stored.charge WHERE {OF_DOCUMENTS} AND preferred ORDER BY document_id, position"
    return fetch_frame(db, query, [list(document_ids)])
