"""Refuse a user's statement that is not a query. The connection itself stops what a query might try."""

import duckdb

from ..model.errors import RatecheckError

# A PIVOT is reported as MULTI.
_QUERIES = ("SELECT", "EXPLAIN", "PRAGMA", "CALL", "MULTI")


def refuse_writes(db: duckdb.DuckDBPyConnection, query: str) -> None:
    for statement in db.extract_statements(query):
        if statement.type.name not in _QUERIES:
            raise RatecheckError(f"the warehouse is read-only here, and this is not a query: {statement.query.strip()}")
