"""Documents that have been read but not yet published.

They wait on disk, so that a run's memory does not grow with its size, and the run after a killed one carries on.
"""

import io
import zipfile
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from ..frames import Frames
from .files import store_of, write_stored

if TYPE_CHECKING:
    from polars import DataFrame


class Staging(Mapping[str, Frames]):
    """The frames of this run's documents, by id, each read from disk when it is asked for."""

    def __init__(self, warehouse: Path) -> None:
        self._warehouse = warehouse
        self._folder = store_of(warehouse) / "staging"
        self._ids: set[str] = set()

    def add(self, document_id: str, frames: Frames) -> None:
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w") as tables:
            for table, content in frames.packed.items():
                tables.writestr(table, content)
        write_stored(self._warehouse, f"staging/{document_id}", packed.getvalue())
        self._ids.add(document_id)

    def resume(self, document_id: str, still_holds: Callable[["DataFrame"], bool]) -> bool:
        """Take up a document's frames from a run that did not publish them, if its row of `document` still holds."""
        if not (self._folder / document_id).exists():
            return False
        from polars.exceptions import PolarsError

        try:
            document = self[document_id]["document"]
        except (KeyError, OSError, zipfile.BadZipFile, PolarsError):
            return False
        if holds := still_holds(document):
            self._ids.add(document_id)
        return holds

    def discard(self) -> None:
        """Remove what has been published. What a killed run left of other files is kept for their turn."""
        for document_id in self._ids:
            (self._folder / document_id).unlink(missing_ok=True)

    def __getitem__(self, document_id: str) -> Frames:
        try:
            with zipfile.ZipFile(self._folder / document_id) as tables:
                return Frames({table: tables.read(table) for table in tables.namelist()})
        except FileNotFoundError:
            raise KeyError(document_id) from None

    def __contains__(self, document_id: object) -> bool:
        return document_id in self._ids

    def __iter__(self) -> Iterator[str]:
        """In an order that does not depend on which worker finished first."""
        return iter(sorted(self._ids))

    def __len__(self) -> int:
        return len(self._ids)
