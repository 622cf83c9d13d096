"""Load and validate as one change, so that the warehouse never holds a document without its findings."""

from collections.abc import Collection, Iterator, Mapping
from functools import partial
from pathlib import Path

from ..model.own_files import Files
from ..warehouse.batches import comparisons_within, own_batch, own_fingerprint, places_in
from ..warehouse.connection import reading, writing
from ..warehouse.documents import known_documents
from ..warehouse.frames import Frames
from ..warehouse.store.validations import save_validations
from .own_files import fingerprint

_BYTES_AT_ONCE = 16 << 20
"""Of packed frames, which are five times as large in memory. A suite costs much the same for few rows as for many."""


def is_stale(warehouse: Path, own_expectations: Files) -> bool:
    """Whether there is something to publish even though no document is new."""
    if not warehouse.exists():
        return True
    with reading(warehouse) as db:
        return own_fingerprint(db) != fingerprint(own_expectations)


def publish(
    documents: Mapping[str, Frames],
    warehouse: Path,
    files: Files,
    run: str,
    arrived: Mapping[str, str],
    leaving: Collection[str],
) -> None:
    """Load the documents, check them against other filings, and apply the expectations.

    `arrived` has the document that is new at each path, and `leaving` those that have been withdrawn.
    """
    from ..expectations import Runner, comparison_findings, own
    from ..transforms.recompute import CATALOGUE
    from ..warehouse.history import load_arrivals, rate_years
    from ..warehouse.load import forget_documents, forget_scopes, insert_records, load_checks, load_documents
    from .compare import compare_filings

    changed, runner = list(documents), Runner()
    expectations = own.read_expectations({Path(path): content for path, content in files})
    with writing(warehouse) as db:
        load_checks(db, [*CATALOGUE.values(), *(each.check for each in expectations)], fingerprint(files))
        years = rate_years(db, [*changed, *leaving])
        forget_documents(db, [*changed, *leaving])
        load_arrivals(db, arrived)
        forget_scopes(db, [own.SCOPE])
        for batch in _batches(documents):
            db.begin()  # Else each table's rows are logged, and the file is written out again for each.
            load_documents(db, batch.values())
            db.commit()
            insert_records(db, "finding", comparison_findings(runner, comparisons_within(db, batch)))
        compare_filings(db, runner, [*changed, *leaving], years, warehouse)
        rows_of, places = partial(own_batch, db), partial(places_in, db)
        first = min(known_documents(db), default=None) if expectations else None
        insert_records(db, "finding", own.own_findings(runner, expectations, rows_of, places, first))
        save_validations(warehouse, run, runner.suites, runner.results)


def _batches(documents: Mapping[str, Frames]) -> Iterator[dict[str, Frames]]:
    batch, size = {}, 0
    for document_id, frames in documents.items():
        batch[document_id], size = frames, size + frames.size
        if size >= _BYTES_AT_ONCE:
            yield batch
            batch, size = {}, 0
    if batch:
        yield batch
