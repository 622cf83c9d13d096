"""Tell a webhook of errors and failed files, once each.

What it has been told is kept in the store, so news that a killed run or a dead hook missed goes with the next run.
"""

import json
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

import httpx

from ...model.errors import RatecheckError
from ...warehouse.connection import reading
from ...warehouse.documents import open_errors
from ...warehouse.store.files import read_note, store_of, write_whole
from ..lookups.status import failed_files
from ..summary import Summary
from .messages import message_for

_TOLD = "told.json"
_MOST_LISTED = 100
_OF_A_FINDING = ("finding_id", "ldc", "docket", "check_id", "rate_class", "message", "path", "source")


def notify(address: str, summary: Summary, not_fetched: dict[str, str]) -> str | None:
    """Gives a line for the run's summary, if there was anything to tell."""
    note = store_of(summary.warehouse) / _TOLD
    told = set(read_note(note, []))
    errors, failures = _errors(summary.warehouse), _failures(summary, not_fetched)
    new_errors = [error for key, error in errors.items() if key not in told]
    new_failures = [failure for key, failure in failures.items() if key not in told]
    line = None
    if new_errors or new_failures:
        text = f"ratecheck: {_counted(new_errors, 'new error')}, {_counted(new_failures, 'failed file')}"
        news = {"new_errors": new_errors[:_MOST_LISTED], "failed_files": new_failures[:_MOST_LISTED]}
        if cause := _post(address, message_for(address, text, news, str(summary.report))):
            return f"Webhook:   not told ({cause}); the next run will try again"
        line = "Webhook:   told"
    if told != errors.keys() | failures.keys():
        write_whole(note, json.dumps([*errors, *failures]).encode())
    return line


def notify_failure(address: str, warehouse: Path, cause: str) -> None:
    """Of a run that could not finish. A run that does finish clears the note, so that a relapse is news again."""
    note, text = store_of(warehouse) / _TOLD, f"ratecheck: the run failed: {cause}"
    told = read_note(note, [])
    if text not in told and not _post(address, message_for(address, text, {"new_errors": [], "failed_files": []})):
        with suppress(RatecheckError):  # The cause may be that nothing can be written.
            write_whole(note, json.dumps([*told, text]).encode())


def _errors(warehouse: Path) -> dict[str, dict[str, str]]:
    """Keyed so that an error which a revision or a second format repeats is not news."""
    with reading(warehouse) as db:
        errors = {f"{error['filing_id']} {error['cause']}": error for error in open_errors(db)}
    return {key: {name: error[name] for name in _OF_A_FINDING} for key, error in errors.items()}


def _failures(summary: Summary, not_fetched: dict[str, str]) -> dict[str, dict[str, str]]:
    """Keyed by content too, where there is any, so that a second bad file of one name is news."""
    rows = {path: (cause, None) for path, cause in (summary.failed | not_fetched).items()}
    rows |= {path: (cause, document_id) for path, cause, document_id in failed_files(summary.warehouse).rows}
    return {f"{path} {document_id}": {"path": path, "cause": cause} for path, (cause, document_id) in rows.items()}


def _post(address: str, message: Mapping[str, object]) -> str | None:
    """Gives the cause of a failure. It leaves out the address, which often holds a secret."""
    try:
        response = httpx.post(address, json=message, timeout=30)
    except httpx.HTTPError as error:
        return type(error).__name__
    return None if response.is_success else f"it answered {response.status_code}"


def _counted(things: list, name: str) -> str:
    return f"{len(things)} {name}{'s' * (len(things) != 1)}"
