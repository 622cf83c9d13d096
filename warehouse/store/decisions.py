"""What the sources cannot give again: people's decisions, and the order in which files came. The store keeps copies."""

from pathlib import Path

import duckdb

from ...model.errors import RatecheckError
from ..query import Database, literal
from .files import write_whole

_TABLES = ("review", "withdrawal", "correction", "arrival")


def save_decisions(db: Database, store: Path, scratch: Path) -> None:
    for table in _TABLES:
        if db.execute(f"SELECT 1 FROM stored.{table} LIMIT 1").fetchall():
            part = scratch / f"{table}s.parquet"
            db.execute(f"COPY stored.{table} TO {literal(part)}")
            write_whole(store / part.name, part.read_bytes(), scratch)


def has_saved_decisions(store: Path) -> bool:
    """Of those that say which documents to read, and how."""
    return any((store / f"{table}s.parquet").exists() for table in ("withdrawal", "correction"))


def restore_decisions(db: Database, store: Path) -> None:
    for table in _TABLES:
        if (saved := store / f"{table}s.parquet").exists():
            try:
                db.execute(
                    f"INSERT INTO stored.{table} BY NAME FROM read_parquet({literal(saved)}, hive_partitioning = 0)"
                )
            except duckdb.Error as error:
                raise RatecheckError(f"cannot restore the {table}s in {saved}: {error}") from error
