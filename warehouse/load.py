"""Put records into the warehouse, in bulk."""

from collections.abc import Collection, Iterable

import polars as pl

from ..model.comparison import Check
from .connection import Database
from .frames import Frames, frame_of
from .query import literal
from .records import Record

_READ_FROM_A_DOCUMENT = (
    "document",
    "charge",
    "bill",
    "bill_line",
    "worksheet_figure",
    "comparison",
    "filed_table",
    "table_source",
    "table_cell",
    "applied_correction",
    "unknown_parameter",
    "unread_part",
    "result",
    "quotation",
    "rider_account",
)


def insert(db: Database, table: str, frame: pl.DataFrame) -> None:
    db.register("incoming", frame)
    db.execute(f"INSERT INTO stored.{table} BY NAME SELECT * FROM incoming")
    db.unregister("incoming")


def insert_records(db: Database, table: str, records: list[Record]) -> None:
    if records:
        insert(db, table, frame_of(records))


def forget(db: Database, table: str, document_ids: Collection[str]) -> None:
    db.execute(f"DELETE FROM stored.{table} WHERE document_id IN {literal(document_ids)}")


def forget_documents(db: Database, document_ids: Collection[str]) -> None:
    for table in (*_READ_FROM_A_DOCUMENT, "finding"):
        forget(db, table, document_ids)


def forget_scopes(db: Database, scopes: Collection[str]) -> None:
    """Remove the comparisons and findings that came from these groups of documents."""
    for table in ("comparison", "finding"):
        db.execute(f"DELETE FROM stored.{table} WHERE scope IN {literal(scopes)}")


def load_documents(db: Database, documents: Collection[Frames]) -> None:
    for table in _READ_FROM_A_DOCUMENT:
        if frames := [frames[table] for frames in documents if table in frames]:
            insert(db, table, pl.concat(frames, how="diagonal_relaxed"))


def load_checks(db: Database, checks: Iterable[Check], own_fingerprint: str | None) -> None:
    db.execute("DELETE FROM stored.check_kind; DELETE FROM stored.own_expectations")
    columns = ["check_id", "severity", "title", "description"]
    insert(db, "check_kind", pl.DataFrame(sorted(checks), schema=columns, orient="row"))
    insert_records(db, "own_expectations", [{"fingerprint": own_fingerprint}] if own_fingerprint else [])
