"""Load and validate as one change, so that the warehouse never holds a document without its findings."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from ..warehouse.batches import comparisons_within, own_batch, own_fingerprint, places_in
from ..warehouse.connection import reading, writing
from .own_files import fingerprint, own_files

if TYPE_CHECKING:
    from ..warehouse.frames import Frames

_DOCUMENTS_AT_ONCE = 25


def is_stale(warehouse: Path) -> bool:
    """Whether there is something to publish even though no document is new."""
    if not warehouse.exists():
        return True
    with reading(warehouse) as db:
        return own_fingerprint(db) != fingerprint(own_files("expectations"))


def publish(documents: Mapping[str, "Frames"], warehouse: Path) -> None:
    from ..expectations import Runner, comparison_findings, own
    from ..transforms.recompute import CATALOGUE
    from ..warehouse.load import forget_documents, forget_scopes, insert_records, load_checks, load_documents
    from .compare import compare_filings

    files, changed, runner = own_files("expectations"), list(documents), Runner()
    expectations = own.read_expectations(files)
    with writing(warehouse) as db:
        load_checks(db, [*CATALOGUE.values(), *(each.check for each in expectations)], fingerprint(files))
        forget_documents(db, changed)
        forget_scopes(db, [own.SCOPE])
        for start in range(0, len(changed), _DOCUMENTS_AT_ONCE):
            batch = changed[start : start + _DOCUMENTS_AT_ONCE]
            load_documents(db, [documents[document_id] for document_id in batch])
            insert_records(db, "finding", comparison_findings(runner, comparisons_within(db, batch)))
        compare_filings(db, runner, changed, warehouse)
        found = own.own_findings(
            runner, expectations, lambda query: own_batch(db, query), lambda ids: places_in(db, ids)
        )
        insert_records(db, "finding", found)
