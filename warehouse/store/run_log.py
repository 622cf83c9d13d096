"""Past runs. They are kept in the store, so that a run with nothing new leaves the warehouse as it is."""

import json
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from ...model.errors import RatecheckError
from .files import read_note, store_of, sweep, write_stored
from .locks import is_held, locked

Entry = dict[str, Any]
_LOG = "runs.json"
_LOCK = "run.lock"
_MOST_KEPT = 1000


@contextmanager
def only_run(warehouse: Path) -> Iterator[Entry]:
    """Wait until no other run has this warehouse, and log this one, with the counts that are put in its entry."""
    with locked(store_of(warehouse) / _LOCK, f"running on {warehouse}"):
        sweep(warehouse)
        earlier = [_ended(entry) for entry in _entries(warehouse)]
        entry: Entry = {"started": f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ}", "outcome": "running"}
        began = time.monotonic()
        _write(warehouse, [*earlier, entry])
        try:
            yield entry
            entry["outcome"] = "finished"
        except Exception as error:
            entry |= {"outcome": "failed", "message": str(error) or type(error).__name__}
            raise
        finally:
            entry["seconds"] = round(time.monotonic() - began, 1)
            with suppress(RatecheckError):  # The run's own result or error matters more than its log.
                _write(warehouse, [*earlier, _ended(entry)])


def past_runs(warehouse: Path) -> list[Entry]:
    """Newest first."""
    entries = _entries(warehouse)[::-1]
    if entries and entries[0]["outcome"] == "running" and not is_held(store_of(warehouse) / _LOCK):
        entries[0] = _ended(entries[0])
    return entries


def _ended(entry: Entry) -> Entry:
    """A run that is over, but never said so, was stopped or killed."""
    return entry | {"outcome": "interrupted"} if entry["outcome"] == "running" else entry


def _entries(warehouse: Path) -> list[Entry]:
    return read_note(store_of(warehouse) / _LOG, [])


def _write(warehouse: Path, entries: list[Entry]) -> None:
    """When the log is full, the oldest run that had nothing to do makes room, so that a schedule buries no news."""
    if len(entries) > _MOST_KEPT:
        idle = (at for at, entry in enumerate(entries[: _MOST_KEPT // 2]) if entry.get("read") == 0)
        oldest = next(idle, 0)
        entries = entries[:oldest] + entries[oldest + 1 :]
    write_stored(warehouse, _LOG, json.dumps(entries).encode())
