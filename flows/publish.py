"""Load and validate as one change, so that the warehouse never holds a document without its findings."""

from pathlib import Path
from typing import TYPE_CHECKING

from ..warehouse.connection import writing

if TYPE_CHECKING:
    from ..warehouse.load import Frames


def is_stale(warehouse: Path) -> bool:
    """Whether there is something to publish even though no document is new."""
    return not warehouse.exists()


def publish(documents: dict[str, "Frames"], warehouse: Path) -> None:
    from ..expectations import find
    from ..transforms.recompute import CATALOGUE
    from ..warehouse.batches import comparisons_batch, rates_batch
    from ..warehouse.load import load_checks, load_documents, replace_rows
    from .compare import compare_filings

    with writing(warehouse) as db:
        load_checks(db, CATALOGUE.values())
        load_documents(db, documents)
        changed = list(documents)
        replace_rows(db, "finding", changed, find(comparisons_batch(db, changed), rates_batch(db, changed)))
        compare_filings(db, changed)
