"""Load and validate as one change, so that the warehouse never holds a document without its findings."""

import hashlib
import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from ..model.errors import RatecheckError
from ..warehouse.batches import comparisons_within, own_batch, own_fingerprint, places_in
from ..warehouse.connection import reading, writing

if TYPE_CHECKING:
    from ..warehouse.frames import Frames

FOLDER_VARIABLE = "RATECHECK_EXPECTATIONS"
_DOCUMENTS_AT_ONCE = 25


def is_stale(warehouse: Path) -> bool:
    """Whether there is something to publish even though no document is new."""
    if not warehouse.exists():
        return True
    with reading(warehouse) as db:
        return own_fingerprint(db) != _fingerprint(_own_files())


def publish(documents: Mapping[str, "Frames"], warehouse: Path) -> None:
    from ..expectations import Runner, comparison_findings, own
    from ..transforms.recompute import CATALOGUE
    from ..warehouse.load import forget_documents, forget_scopes, insert_records, load_checks, load_documents
    from .compare import compare_filings

    files, changed, runner = _own_files(), list(documents), Runner()
    expectations = own.read_expectations(files)
    with writing(warehouse) as db:
        load_checks(db, [*CATALOGUE.values(), *(each.check for each in expectations)], _fingerprint(files))
        forget_documents(db, changed)
        forget_scopes(db, [own.SCOPE])
        for start in range(0, len(changed), _DOCUMENTS_AT_ONCE):
            batch = changed[start : start + _DOCUMENTS_AT_ONCE]
            load_documents(db, [documents[document_id] for document_id in batch])
            insert_records(db, "finding", comparison_findings(runner, comparisons_within(db, batch)))
        compare_filings(db, runner, changed)
        found = own.own_findings(
            runner, expectations, lambda query: own_batch(db, query), lambda ids: places_in(db, ids)
        )
        insert_records(db, "finding", found)


def _own_files() -> dict[Path, bytes]:
    """The users' own expectations. Read afresh each time, so that a server sees a changed file."""
    folder = os.environ.get(FOLDER_VARIABLE)
    try:
        paths = sorted(Path(folder).expanduser().iterdir()) if folder else []
        return {path: path.read_bytes() for path in paths if path.suffix.lower() == ".toml" and path.name[0] != "."}
    except OSError as error:
        raise RatecheckError(
            f"{error.filename}: {error.strerror}. --expectations or {FOLDER_VARIABLE} must name a folder of .toml files"
        ) from error


def _fingerprint(files: dict[Path, bytes]) -> str | None:
    named = [(path.name, content) for path, content in files.items()]
    return hashlib.sha256(repr(named).encode()).hexdigest()[:16] if named else None
