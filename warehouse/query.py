"""Run a query and fetch its rows."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, NamedTuple

import duckdb

from ..model.errors import RatecheckError
from .connection import Database
from .read_only import refuse_writes

if TYPE_CHECKING:
    import polars as pl

Record = dict[str, Any]


class Table(NamedTuple):
    columns: list[str]
    rows: list[tuple[Any, ...]]

    def records(self) -> list[Record]:
        return [dict(zip(self.columns, row, strict=True)) for row in self.rows]


def fetch(db: Database, query: str, parameters: Sequence[object] = ()) -> Table:
    result = db.execute(query, parameters) if parameters else db.execute(query)
    return Table([column[0] for column in result.description or ()], result.fetchall())


def fetch_frame(db: Database, query: str, parameters: Sequence[object] = ()) -> "pl.DataFrame":
    return db.sql(query, params=list(parameters)).pl()


def users_query(db: Database, query: str) -> Table:
    with users_errors(db, query):
        return fetch(db, query)


def users_frame(db: Database, query: str, parameters: Sequence[object] = ()) -> "pl.DataFrame":
    with users_errors(db, query):
        return fetch_frame(db, query, parameters)


@contextmanager
def users_errors(db: Database, query: str) -> Iterator[None]:
    """Refuse a user's query that is empty or would write, and say in plain words why one fails."""
    if not query.strip(" \t\n;"):
        raise RatecheckError("the query is empty")
    try:
        refuse_writes(db, query)
        yield
    except duckdb.Error as error:
        raise RatecheckError(f"the query failed: {error}") from error
