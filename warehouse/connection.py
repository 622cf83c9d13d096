"""Open a warehouse to read it, or to write it.

In DuckDB a writer locks readers out, and a reader the writer. So a writer works on a copy and renames it over the
warehouse: open readers go on with the old file, and a run that dies leaves it as it was. Windows does not let an open
file be replaced, so there the writer waits for its readers.
"""

import os
import re
import shutil
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import duckdb

from ..model.errors import RatecheckError
from .dictionary import describe
from .query import Database as Database
from .query import literal
from .schema import applied, is_current, migrate
from .store.decisions import has_saved_decisions, restore_decisions, save_decisions
from .store.files import plain_errors, signature, store_of

_OFFLINE = {"autoinstall_known_extensions": False, "autoload_known_extensions": False}
_WRITERS_MEMORY = "384MB"  # beyond which DuckDB spills to the store
_STORAGE, _ITS_HEADER = "v1.0.0", b"DUCK" + (64).to_bytes(8, "little")
"""The oldest format of DuckDB's, which every client from 1.0 opens."""
_HOLDER = re.compile(r"in \S+ \(PID \d+\)")
_TOO_NEW = "version number"
_PATIENCE = 60
"""Seconds for which a finished draft waits to take the warehouse's place."""
_DAMAGED = (
    "Corrupt database file",
    "not a valid DuckDB database",
    "Could not read enough bytes",
    "Could not read all bytes",
)


class InUse(RatecheckError):
    """Another program has the warehouse open for writing."""


class NotReplaced(RatecheckError):
    exit_code = 4


@contextmanager
def reading(path: Path) -> Iterator[Database]:
    """A connection that can change neither the warehouse nor any other file.

    The warehouse of an older release is read through a migrated copy, until a writer upgrades it.
    """
    if not path.is_file():
        raise RatecheckError(
            f"there is no warehouse at {path}. Make one with `ratecheck run`, or name yours with --warehouse"
        )
    with _damage_explained(path):
        with _open_shared(path, read_only=True) as db:
            if is_current(db, path):
                yield db
                return
        with tempfile.TemporaryDirectory(prefix="ratecheck-") as folder:
            copy = Path(folder) / "migrated.duckdb"
            with plain_errors(copy):
                _copy(path, copy)
                with _open(copy, read_only=False) as db:
                    migrate(db, path)
                    db.execute("CHECKPOINT")
            with _open(copy, read_only=True) as db:
                yield db


@contextmanager
def writing(path: Path) -> Iterator[Database]:
    """All that is done with the connection is published at once when the block ends, or not at all."""
    from .store.locks import locked

    target, store = path.resolve(), store_of(path)
    draft = store / "draft" / "draft.duckdb"
    with locked(store / "write.lock", f"writing {path}"), _damage_explained(path), plain_errors(path):
        try:
            shutil.rmtree(draft.parent, ignore_errors=True)
            draft.parent.mkdir()
            with _drafted(target, draft), _open(draft, read_only=False) as db:
                is_new = not applied(db, path)
                migrate(db, path)
                if is_new:
                    restore_decisions(db, store)
                yield db
                # Closing would do this too, but would say nothing of a full disk.
                db.execute("CHECKPOINT")
                save_decisions(db, store, draft.parent)
        finally:
            shutil.rmtree(draft.parent, ignore_errors=True)


def upgrade(path: Path) -> None:
    """Bring a warehouse to this release's format. If only its store is left, make it with the decisions kept there."""
    if path.exists():
        with _damage_explained(path), _open_when_free(path) as db:
            if is_current(db, path):
                return
    elif not has_saved_decisions(store_of(path)):
        return
    with writing(path):
        pass


def refuse_unknown(path: Path) -> None:
    """Raise for a file that is not a warehouse which this release can write, before anything is made beside it."""
    if path.is_dir():
        raise RatecheckError(f"{path} is a folder. Name a file for the warehouse, such as {path / 'ratecheck.duckdb'}")
    if path.exists():
        with _damage_explained(path), _open_when_free(path) as db:
            applied(db, path)


@contextmanager
def _drafted(target: Path, draft: Path) -> Iterator[None]:
    """Copy the warehouse to the draft, and put the draft in its place when the block ends well."""
    with ExitStack() as held:
        if target.exists():
            _fold_log(target)
        before = signature(target)
        if before:
            shutil.copy(target, draft)
            # Reading it keeps other programs from writing what the draft would replace. Copying would drop that lock.
            held.enter_context(_open_when_free(target))
        elif _log_of(target).exists():
            raise RatecheckError(f"{_log_of(target)} belongs to a warehouse that is gone. Move it away as well")
        yield
        _to_oldest_storage(draft)
    _replace(target, draft, before)


def _replace(target: Path, draft: Path, before: list[int] | None) -> None:
    from .store.locks import say_waiting

    deadline, held = time.monotonic() + _PATIENCE, None
    while signature(target) == before and not _log_of(target).exists():
        try:
            draft.replace(target)
        except PermissionError as error:
            if not (before and os.access(target.parent, os.W_OK)):
                raise
            if not held:
                say_waiting(held := f"{target} is open in another program. Close it there")
            if time.monotonic() > deadline:
                raise NotReplaced(f"{held}, and run again. Nothing is lost") from error
            time.sleep(0.5)
        else:
            return
    raise InUse(f"another program changed {target} meanwhile. Its changes are kept; run again to add yours")


def _to_oldest_storage(draft: Path) -> None:
    """A file keeps the format that it was made in, so an earlier release's is copied to a new one."""
    with draft.open("rb") as stream:
        if stream.read(20)[8:] == _ITS_HEADER:
            return
    converted = draft.with_name("converted.duckdb")
    try:
        with _open(converted, read_only=False) as db:
            db.execute(f"ATTACH {literal(draft)} AS earlier (READ_ONLY); COPY FROM DATABASE earlier TO warehouse")
            describe(db)
            db.execute("CHECKPOINT")
    except duckdb.IOException:
        raise
    except duckdb.Error as error:  # A table or view of the user's own may need the later format.
        print(f"ratecheck: DuckDB 1.x will not open the warehouse: {str(error).splitlines()[0]}", file=sys.stderr)
    else:
        converted.replace(draft)


def _fold_log(target: Path) -> None:
    """A program that wrote to the warehouse and died has left its changes in DuckDB's log, beside the file."""
    with _open_when_free(target) as db:
        applied(db, target)
    if _log_of(target).exists():
        with _open_when_free(target, read_only=False) as db:
            db.execute("CHECKPOINT")


def _log_of(path: Path) -> Path:
    return path.with_name(path.name + ".wal")


def _copy(path: Path, copy: Path) -> None:
    shutil.copyfile(path, copy)
    if _log_of(path.resolve()).exists():
        shutil.copyfile(_log_of(path.resolve()), _log_of(copy))


def _open(path: Path, read_only: bool) -> Database:
    """Attached to a database of its own, since DuckDB would share one, and so its old file, within a process."""
    limits = {"temp_directory": ""}
    if not read_only:
        limits = {"temp_directory": str(path.parent / "spill"), "memory_limit": _WRITERS_MEMORY}
    db = duckdb.connect(":memory:", config={**_OFFLINE, **limits})
    storage = "" if path.exists() else f", STORAGE_VERSION '{_STORAGE}'"
    try:
        db.execute(f"ATTACH {literal(path.resolve())} AS warehouse (TYPE duckdb, READ_ONLY {read_only}{storage})")
        db.execute("USE warehouse; DETACH memory; SET enable_progress_bar = false")
        if read_only:
            db.execute("SET enable_external_access = false; SET lock_configuration = true")
    except duckdb.Error:
        db.close()
        raise
    return db


def _open_shared(path: Path, read_only: bool) -> Database:
    """Each system words a lock in its own way, so it is known as the failure to open a sound file that we may read."""
    try:
        return _open(path, read_only)
    except duckdb.Error as error:
        if _is_damage(error):
            raise
        may_open = os.access(path, os.R_OK if read_only else os.W_OK) and _TOO_NEW not in str(error)
        if isinstance(error, duckdb.IOException) and may_open:
            holder = _HOLDER.search(str(error))
            raise InUse(f"{path} is locked {holder[0] if holder else 'by another program'}. Close it there") from error
        raise RatecheckError(f"cannot open the warehouse {path}: {error}") from error


def _open_when_free(path: Path, read_only: bool = True) -> Database:
    from .store.locks import say_waiting

    said = False
    while True:
        try:
            return _open_shared(path, read_only)
        except InUse as error:
            if not said:
                say_waiting(str(error))
            said = True
            time.sleep(0.5)


def _is_damage(error: duckdb.Error) -> bool:
    return isinstance(error, duckdb.SerializationException) or any(words in str(error) for words in _DAMAGED)


@contextmanager
def _damage_explained(path: Path) -> Iterator[None]:
    """DuckDB finds damage only when it comes to read the block."""
    try:
        yield
    except duckdb.Error as error:
        if not _is_damage(error):
            raise
        raise RatecheckError(
            f"{path} is damaged, or is not a warehouse ({str(error).splitlines()[0]}). "
            "To make it again from its stored sources, move it away and use `ratecheck run --rebuild`"
        ) from error
