"""Load a query from sql/queries/, run it and fetch its rows."""

import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from datetime import date, datetime
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import duckdb

from ..model.errors import RatecheckError
from .read_only import refuse_writes

if TYPE_CHECKING:
    import polars as pl

Database = duckdb.DuckDBPyConnection
Record = dict[str, Any]

QUERIES = Path(__file__).parent.parent / "sql" / "queries"
_PARAMETER = re.compile(r"--.*|'[^']*'|\$(\w+)")  # $docket, unless it is in a comment or in quotes


class Statement(str):
    """A query with its values written in. As a value of another query, it is a subquery."""


Value = str | Path | int | Decimal | date | Collection["Value"] | None


def statement(name: str, /, **values: Value) -> Statement:
    """The file sql/queries/`name`.sql, with a value written in for each $parameter.

    They are not bound, because DuckDB would import pandas, which takes longer than all the rest of a quick command.
    It is done in one pass, so nothing in a value is taken for a parameter.
    """
    return Statement(_PARAMETER.sub(lambda found: literal(values[found[1]]) if found[1] else found[0], _text(name)))


@cache
def _text(name: str) -> str:
    return (QUERIES / f"{name}.sql").read_text(encoding="utf-8")


def literal(value: Value) -> str:
    """A value as SQL. A collection is written to follow IN."""
    match value:
        case None:
            return "NULL"
        case Statement():
            return f"({value})"
        case str() | Path():
            # A command line can hold bytes that are not UTF-8, which DuckDB refuses. A NUL would end the statement.
            text = str(value).encode(errors="backslashreplace").decode().replace("'", "''")
            return "('" + text.replace("\0", "' || chr(0) || '") + "')" if "\0" in text else f"'{text}'"
        case bool():
            return str(value).upper()
        case int() | Decimal():
            # After a minus, a bare negative number would begin a comment.
            digits = f"{Decimal(value):f}"
            return f"({digits})" if digits.startswith("-") else digits
        case datetime():
            return f"TIMESTAMP '{value}'"
        case date():
            return f"DATE '{value}'"
        case _:
            return f"({', '.join(map(literal, value)) or 'SELECT NULL WHERE false'})"


class Table(NamedTuple):
    columns: list[str]
    rows: list[tuple[Any, ...]]

    def records(self) -> list[Record]:
        return [dict(zip(self.columns, row, strict=True)) for row in self.rows]


def fetch(db: Database, query: str) -> Table:
    result = db.execute(query)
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
