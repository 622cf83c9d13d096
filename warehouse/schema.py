"""Bring a warehouse to this release's format."""

import hashlib
from pathlib import Path

import duckdb

from ..model.errors import RatecheckError
from .dictionary import DICTIONARY, describe
from .query import literal

SQL = Path(__file__).parent.parent / "sql"


def migrations() -> dict[int, Path]:
    return {int(file.name.partition("_")[0]): file for file in sorted((SQL / "migrations").glob("*.sql"))}


def _views() -> list[str]:
    return [file.read_text(encoding="utf-8") for file in sorted((SQL / "views").glob("*.sql"))]


def _views_fingerprint() -> str:
    """Of the views and their comments."""
    return hashlib.sha256("".join(_views()).encode() + DICTIONARY.read_bytes()).hexdigest()[:16]


def applied(db: duckdb.DuckDBPyConnection, path: Path) -> set[int]:
    """The migrations that a warehouse has had: none for an empty database. A newer or foreign one is refused."""
    try:
        versions = {version for (version,) in db.execute("SELECT version FROM stored.migration").fetchall()}
    except duckdb.CatalogException:
        if db.execute("SELECT 1 FROM duckdb_tables() LIMIT 1").fetchall():
            raise RatecheckError(f"{path} is a DuckDB database, but not a ratecheck warehouse") from None
        return set()
    theirs, ours = max(versions, default=0), max(migrations())
    if theirs > ours:
        raise RatecheckError(
            f"{path} was written by a newer ratecheck (format {theirs}; this one has {ours}). Upgrade to open it"
        )
    return versions


def is_current(db: duckdb.DuckDBPyConnection, path: Path) -> bool:
    """Whether it has this release's tables and views."""
    if migrations().keys() - applied(db, path):
        return False
    return db.execute("SELECT fingerprint FROM stored.views").fetchall() == [(_views_fingerprint(),)]


def migrate(db: duckdb.DuckDBPyConnection, path: Path) -> None:
    """Apply the migrations that are due. Views hold no data, so they are simply made again."""
    if is_current(db, path):
        return
    done = applied(db, path)
    db.begin()
    for number, file in migrations().items():
        if number not in done:
            db.execute(file.read_text(encoding="utf-8"))
            db.execute(f"INSERT INTO stored.migration VALUES ({number}, {literal(file.stem)})")
    for view in _views():
        db.execute(view)
    describe(db)
    db.execute(f"DELETE FROM stored.views; INSERT INTO stored.views VALUES ({literal(_views_fingerprint())})")
    db.commit()
