"""Open a warehouse to read it, or to write it.

In DuckDB a writer locks readers out, and a reader the writer. So a writer works on a copy and renames it over the
warehouse: open readers go on with the old file, and a run that dies leaves it as it was.
"""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb

from ..model.errors import RatecheckError
from .schema import FORMAT, format_of, migrate

Database = duckdb.DuckDBPyConnection
_OFFLINE = {"autoinstall_known_extensions": False, "autoload_known_extensions": False}


def store_of(warehouse: Path) -> Path:
    """The folder beside a warehouse that holds its source files and working files."""
    return warehouse.with_name(warehouse.name + ".store")


def _connect(path: Path, read_only: bool) -> Database:
    try:
        return duckdb.connect(path, read_only=read_only, config={**_OFFLINE, "enable_external_access": not read_only})
    except duckdb.Error as error:
        raise RatecheckError(f"cannot open the warehouse {path}: {error}") from error


@contextmanager
def reading(path: Path) -> Iterator[Database]:
    """A connection that can change neither the warehouse nor any other file. An older format is migrated first."""
    if not path.is_file():
        raise RatecheckError(
            f"there is no warehouse at {path}. Make one with `ratecheck run`, or name yours with --warehouse"
        )
    with _connect(path, read_only=True) as db:
        if format_of(db, path) == FORMAT:
            yield db
            return
    with writing(path):
        pass
    with _connect(path, read_only=True) as db:
        yield db


@contextmanager
def writing(path: Path) -> Iterator[Database]:
    """All that is done with the connection is published at once when the block ends, or not at all."""
    from filelock import FileLock

    store = store_of(path)
    store.mkdir(parents=True, exist_ok=True)
    draft = store / "draft.duckdb"
    with FileLock(store / "lock"):
        try:
            _remove(draft)
            if path.exists():
                shutil.copy2(path, draft)
            with _connect(draft, read_only=False) as db:
                migrate(db, path)
                yield db
            draft.replace(path)
        finally:
            _remove(draft)


def _remove(draft: Path) -> None:
    draft.unlink(missing_ok=True)
    draft.with_name(draft.name + ".wal").unlink(missing_ok=True)
