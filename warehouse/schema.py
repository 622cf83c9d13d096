"""Bring a warehouse to this release's format."""

from pathlib import Path

import duckdb

from ..model.errors import RatecheckError

SQL = Path(__file__).parent.parent / "sql"
MIGRATIONS = {int(file.name.partition("_")[0]): file for file in sorted((SQL / "migrations").glob("*.sql"))}
FORMAT = max(MIGRATIONS)


def format_of(db: duckdb.DuckDBPyConnection, path: Path) -> int:
    """The last migration applied: 0 for an empty database. A newer or foreign one is refused."""
    try:
        [(version,)] = db.execute("SELECT max(version) FROM stored.migration").fetchall()
    except duckdb.CatalogException:
        if db.execute("SELECT 1 FROM duckdb_tables() LIMIT 1").fetchall():
            raise RatecheckError(f"{path} is a DuckDB database, but not a ratecheck warehouse") from None
        return 0
    if version > FORMAT:
        raise RatecheckError(
            f"{path} was written by a newer ratecheck (format {version}; this one has {FORMAT}). Upgrade to open it"
        )
    return version


def migrate(db: duckdb.DuckDBPyConnection, path: Path) -> None:
    """Apply the migrations that are due. Views hold no data, so they are simply made again."""
    version = format_of(db, path)
    for number, file in MIGRATIONS.items():
        if number > version:
            db.execute(file.read_text(encoding="utf-8"))
            db.execute("INSERT INTO stored.migration VALUES (?, ?)", [number, file.stem])
    for file in sorted((SQL / "views").glob("*.sql")):
        db.execute(file.read_text(encoding="utf-8"))
