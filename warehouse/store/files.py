"""The store beside a warehouse, and how files are written so that no reader ever finds half of one."""

import errno
import json
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import Any

from ...model.errors import RatecheckError

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)

SCRATCH = "scratch"
"""The store's folder for files that are half written."""


class DiskFull(RatecheckError):
    exit_code = 4


class Held(RatecheckError):
    """Another program has the file open."""


def store_of(warehouse: Path) -> Path:
    """The folder that holds a warehouse's source files and working files. Every link to a warehouse shares it."""
    warehouse = warehouse.resolve()
    return warehouse.with_name(warehouse.name + ".store")


def signature(file: Path) -> list[int] | None:
    """Changes whenever the file does. A program can put the modified time back, but not the change time."""
    try:
        stat = file.stat()
    except OSError:
        return None
    return [stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns, stat.st_ino]


@contextmanager
def plain_errors(place: Path) -> Iterator[None]:
    """Say in plain words why something could not be written at this place."""
    try:
        yield
    except (OSError, import_module("duckdb").Error) as error:  # A worker that meets none never imports it.
        # DuckDB and polars give the system's words, but not its number.
        if full := next((words for words in map(os.strerror, _NO_ROOM) if words in str(error)), None):
            raise DiskFull(
                f"the disk is full: cannot write {place} ({full}). Nothing is lost: make room, and run again"
            ) from error
        if isinstance(error, PermissionError) and place.is_file() and os.access(place.parent, os.W_OK):
            raise Held(f"cannot write {place}: {error.strerror}. If it is open in another program, close it") from error
        if isinstance(error, OSError):
            raise RatecheckError(f"cannot write {error.filename or place}: {error.strerror or error}") from error
        raise


def write_whole(file: Path, content: bytes, scratch: Path | None = None) -> None:
    """The file has either its old content or the new, whenever the process or the machine stops.

    The part is written in `scratch`, which must be on the same disk, or else beside the file.
    """
    part = (scratch or file.parent) / f".{os.getpid()}.{file.name[:100]}.part"
    with plain_errors(file):
        for folder in {file.parent, part.parent}:
            folder.mkdir(parents=True, exist_ok=True)
        try:
            with part.open("wb") as stream:
                stream.write(content)
                stream.flush()
                os.fsync(stream.fileno())
            part.replace(file)
        finally:
            part.unlink(missing_ok=True)


def write_stored(warehouse: Path, name: str, content: bytes) -> None:
    """Write a file of the store, while holding the run lock."""
    store = store_of(warehouse)
    write_whole(store / name, content, store / SCRATCH)


def sweep(warehouse: Path) -> None:
    """Remove the parts that a killed run left."""
    shutil.rmtree(store_of(warehouse) / SCRATCH, ignore_errors=True)


def read_note(file: Path, default: Any) -> Any:
    """A JSON file that only saves work or keeps a log, so that to lose it must not stop a run."""
    try:
        note = json.loads(file.read_bytes())
    except (OSError, ValueError):
        return default
    return note if isinstance(note, type(default)) else default
