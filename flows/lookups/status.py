"""How past runs went, and which files still need someone's attention."""

from pathlib import Path

from ...model.errors import RatecheckError
from ...warehouse.connection import reading
from ...warehouse.documents import known_documents
from ...warehouse.query import Table
from ...warehouse.store.intake import last_seen, unopened
from ...warehouse.store.run_log import past_runs

_OF_A_RUN = ["started", "seconds", "outcome", "files", "read", "failed", "new_findings", "resolved_findings", "message"]


def runs(warehouse: Path, last: int) -> Table:
    _require(warehouse)
    entries = past_runs(warehouse)
    return Table(_OF_A_RUN, [tuple(entry.get(column) for column in _OF_A_RUN) for entry in entries[:last]])


def failed_files(warehouse: Path) -> Table:
    """A file that has since been replaced by another, such as the rest of a copy that was cut short, is left out."""
    _require(warehouse)
    failures = [(path, cause, None) for path, cause in unopened(warehouse).items()]
    if warehouse.exists():
        with reading(warehouse) as db:
            documents = known_documents(db).values()
        seen = last_seen(warehouse)
        failures += [
            (document["path"], document["message"], document["document_id"])
            for document in documents
            if document["status"] == "failed" and seen.get(document["path"], document["sha256"]) == document["sha256"]
        ]
    return Table(["path", "cause", "document_id"], sorted(failures, key=lambda failure: failure[0]))


def _require(warehouse: Path) -> None:
    if not (warehouse.exists() or past_runs(warehouse)):
        raise RatecheckError(f"nothing has been run on {warehouse}. Name your warehouse with --warehouse")
