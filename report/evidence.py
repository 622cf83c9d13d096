"""What the filing itself shows at a place: a picture of the page, or the cells or lines around it."""

import json
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Literal, NamedTuple

from ..extract.readers import read
from ..extract.rows import Row
from ..model.errors import UnreadableFile
from ..model.figure import Source
from ..warehouse.query import Record
from ..warehouse.store.archive import archived
from .excerpts import Excerpt, excerpt_of
from .wording import file_name

if TYPE_CHECKING:
    from .crops import Crop, PdfPages

Role = Literal["filed", "input", "doubt"]


class Evidence(NamedTuple):
    role: Role
    file: str
    source: str
    crop: "Crop | None" = None
    excerpt: Excerpt | None = None
    missing: str | None = None
    """Why nothing can be shown."""


class SourceFile:
    """An archived file. It is opened only if evidence is asked for, and then once."""

    def __init__(self, copy: Path, path: str) -> None:
        self._copy, self._path = copy, path
        self._pdf: PdfPages | None = None

    def evidence(self, source: str, place: str, text: str | None, role: Role) -> Evidence:
        """`place` is the warehouse's JSON for a Source. `text` is what to mark, where the place is a whole line."""
        found = Evidence(role, file_name(self._path), source)
        at = Source(**{name: part for name, part in json.loads(place).items() if name in Source._fields})
        try:
            if self._is_pdf and at.page:
                return found._replace(crop=self._pages().crop(at.page, at.box, role))
            if not self._is_pdf and at.line and (excerpt := excerpt_of(self._rows, at, text, role)):
                return found._replace(excerpt=excerpt)
        except (OSError, UnreadableFile):
            return found._replace(missing="The archived copy of this file is missing or damaged.")
        return found._replace(missing="It concerns no single place in the file.")

    def close(self) -> None:
        if self._pdf:
            self._pdf.close()

    @cached_property
    def _is_pdf(self) -> bool:
        with self._copy.open("rb") as file:
            return b"%PDF-" in file.read(1024)

    def _pages(self) -> "PdfPages":
        from .crops import PdfPages

        self._pdf = self._pdf or PdfPages(self._copy)
        return self._pdf

    @cached_property
    def _rows(self) -> list[Row]:
        return read(self._copy.read_bytes(), self._path).rows


class Archive:
    """The source files that one page may quote."""

    def __init__(self, warehouse: Path, documents: list[Record]) -> None:
        by_id = {document["document_id"]: document for document in documents}
        self._files = {
            key: SourceFile(archived(warehouse, each["sha256"]), each["path"]) for key, each in by_id.items()
        }

    def file(self, document_id: str) -> SourceFile:
        return self._files[document_id]

    def close(self) -> None:
        for file in self._files.values():
            file.close()
