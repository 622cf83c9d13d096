"""Records as polars frames. Workers import this, so it imports no database."""

import polars as pl

from .records import Record, Records

Frames = dict[str, pl.DataFrame]
"""By table."""


def frames_of(document_id: str, records: Records) -> Frames:
    tables = {table: rows for table, rows in records.items() if rows}
    return {table: frame_of(rows).with_columns(document_id=pl.lit(document_id)) for table, rows in tables.items()}


def frame_of(records: list[Record]) -> pl.DataFrame:
    return pl.DataFrame({column: [record[column] for record in records] for column in records[0]})
