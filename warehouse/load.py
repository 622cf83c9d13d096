"""Put records into the warehouse, in bulk."""

from collections.abc import Collection, Iterable, Mapping

import polars as pl

from ..model.comparison import Check
from .connection import Database
from .records import Record, Records

Frames = dict[str, pl.DataFrame]
"""By table."""


def frames_of(document_id: str, records: Records) -> Frames:
    return {
        table: frame_of(rows).with_columns(document_id=pl.lit(document_id)) for table, rows in records.items() if rows
    }


def frame_of(records: list[Record]) -> pl.DataFrame:
    return pl.DataFrame({column: [record[column] for record in records] for column in records[0]})


def insert(db: Database, table: str, frame: pl.DataFrame) -> None:
    db.register("incoming", frame)
    db.execute(f"INSERT INTO stored.{table} BY NAME SELECT * FROM incoming")
    db.unregister("incoming")


def forget(db: Database, table: str, document_ids: Collection[str]) -> None:
    db.execute(f"DELETE FROM stored.{table} WHERE document_id IN (SELECT unnest(?::VARCHAR[]))", [list(document_ids)])


def load_documents(db: Database, documents: Mapping[str, Frames]) -> None:
    """Replace all that was read from these documents. Findings are replaced when they are validated."""
    for table in ("document", "charge", "bill", "bill_line", "worksheet_figure", "comparison"):
        forget(db, table, documents.keys())
        if frames := [frames[table] for frames in documents.values() if table in frames]:
            insert(db, table, pl.concat(frames, how="diagonal_relaxed"))


def replace_rows(db: Database, table: str, document_ids: Collection[str], records: list[Record]) -> None:
    forget(db, table, document_ids)
    if records:
        insert(db, table, frame_of(records))


def load_checks(db: Database, checks: Iterable[Check]) -> None:
    db.execute("DELETE FROM stored.check_kind")
    insert(
        db,
        "check_kind",
        pl.DataFrame(sorted(checks), schema=["check_id", "severity", "title", "description"], orient="row"),
    )
