"""Locks that the system frees when their holder dies, and that say who holds them."""

import os
import socket
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path

from filelock import FileLock, Timeout

from .files import plain_errors

_PATIENCE = 0.5  # seconds of waiting that are not worth a message


@contextmanager
def locked(file: Path, doing: str) -> Iterator[None]:
    """Wait for as long as another process holds the lock. `doing` completes "process 12 is ..." for those who wait."""
    lock, holder = FileLock(file), file.with_suffix(".holder")
    with plain_errors(file.parent):
        file.parent.mkdir(parents=True, exist_ok=True)
        try:
            lock.acquire(timeout=_PATIENCE)
        except Timeout:
            say_waiting(_holder(holder))
            lock.acquire()
    try:
        with suppress(OSError):  # A full disk is reported by the work that needs the room.
            since = f"{datetime.now():%Y-%m-%d %H:%M:%S}"
            holder.write_text(f"process {os.getpid()} on {socket.gethostname()} has been {doing} since {since}")
        yield
    finally:
        lock.release()


def is_held(file: Path) -> bool:
    try:
        with FileLock(file, timeout=0):
            return False
    except Timeout:
        return True
    except OSError:
        return False


def say_waiting(reason: str) -> None:
    print(f"ratecheck: waiting: {reason}", file=sys.stderr, flush=True)


def _holder(note: Path) -> str:
    with suppress(OSError):
        if words := note.read_text():
            return words
    return f"another process holds the lock in {note.parent}"
