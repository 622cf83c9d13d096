"""Documents that have been read but not yet published.

They wait on disk, so that a run's memory does not grow with its size, and the run after a killed one carries on.
"""

import io
import zipfile
from collections.abc import Iterator, Mapping
from pathlib import Path

import polars as pl

from ...flows.examine.fingerprints import Fingerprints
from ...flows.examine.job import UNFINISHED, Job, Spellings
from ..frames import Frames
from .files import store_of, write_stored


class Staging(Mapping[str, Frames]):
    """The frames of this run's documents, by id, each read from disk when it is asked for."""

    def __init__(self, warehouse: Path, spellings: Spellings = ()) -> None:
        self._warehouse = warehouse
        self._folder = store_of(warehouse) / "staging"
        self._recipes = Fingerprints(spellings)
        self._ids: set[str] = set()

    def add(self, job: Job, frames: Frames) -> None:
        """A document's whole recipe is known only now, with its date and its status."""
        document = frames["document"]
        if is_finished(frames):
            frames = frames | {"document": document.with_columns(recipe=pl.lit(self._recipe(document)))}
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w") as tables:
            for table, frame in frames.items():
                tables.writestr(table, frame.write_ipc(None, compression="lz4").getvalue())
        write_stored(self._warehouse, f"staging/{job.document_id}", packed.getvalue())
        self._ids.add(job.document_id)

    def resume(self, job: Job) -> bool:
        """Take up this job's frames from a run that did not publish them, if it left any that still hold."""
        try:
            document = self[job.document_id]["document"]
        except (KeyError, OSError, zipfile.BadZipFile, pl.exceptions.PolarsError):
            return False
        made_for = document.select("path", "supplied_ldc", "supplied_docket", "recipe").row(0)
        if made_for != (job.path, job.ldc, job.docket, self._recipe(document)):
            return False
        self._ids.add(job.document_id)
        return True

    def discard(self) -> None:
        """Remove what has been published. What a killed run left of other files is kept for their turn."""
        for document_id in self._ids:
            (self._folder / document_id).unlink(missing_ok=True)

    def _recipe(self, document: pl.DataFrame) -> str:
        return self._recipes.of(*document.select("status", "effective_on").row(0))

    def __getitem__(self, document_id: str) -> Frames:
        try:
            with zipfile.ZipFile(self._folder / document_id) as tables:
                return {table: pl.read_ipc(tables.read(table)) for table in tables.namelist()}
        except FileNotFoundError:
            raise KeyError(document_id) from None

    def __contains__(self, document_id: object) -> bool:
        return document_id in self._ids

    def __iter__(self) -> Iterator[str]:
        """In an order that does not depend on which worker finished first."""
        return iter(sorted(self._ids))

    def __len__(self) -> int:
        return len(self._ids)


def is_finished(frames: Frames) -> bool:
    return frames["document"]["recipe"].item() != UNFINISHED
