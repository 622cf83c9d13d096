"""What the filing itself shows at a place: a picture of the page, or the cells or lines around it."""

import json
import re
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Literal, NamedTuple

from ..extract.readers import read
from ..extract.rows import Row
from ..model.errors import UnreadableFile
from ..model.figure import Source
from .wording import file_name

if TYPE_CHECKING:
    from .crops import Crop, PdfPages

Role = Literal["filed", "input", "doubt"]

_ROWS_AROUND = {"filed": (5, 2), "doubt": (3, 1), "input": (1, 1)}
_MOST_COLUMNS = 14
_LONGEST_CELL = 240
_COLUMN_LETTERS = re.compile(r"[A-Z]+")  # the AB of AB12
_NUMERIC = re.compile(r"[-($\s]*\d[\d,.]*[%)\s]*")  # (1,234.50)


class Shown(NamedTuple):
    text: str
    marked: bool = False

    @property
    def numeric(self) -> bool:
        return bool(_NUMERIC.fullmatch(self.text))


class Line(NamedTuple):
    number: int | None
    cells: list[Shown]
    marked: bool
    spans: bool
    """It is not in the columns of the lines around it."""


class Excerpt(NamedTuple):
    headings: list[str]
    """A sheet's column letters. Blank for text."""
    lines: list[Line]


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

    def __init__(self, archived: Path, path: str) -> None:
        self._archived, self._path = archived, path
        self._pdf: PdfPages | None = None

    def evidence(self, source: str, place: str, text: str | None, role: Role) -> Evidence:
        """`place` is the warehouse's JSON for a Source. `text` is what to mark, where the place is a whole line."""
        found = Evidence(role, file_name(self._path), source)
        at = Source(**{name: part for name, part in json.loads(place).items() if name in Source._fields})
        try:
            if self._is_pdf and at.page:
                return found._replace(crop=self._pages().crop(at.page, at.box, role))
            if not self._is_pdf and at.line and (excerpt := _excerpt(self._rows, at, text, role)):
                return found._replace(excerpt=excerpt)
        except (OSError, UnreadableFile):
            return found._replace(missing="The archived copy of this file is missing or damaged.")
        return found._replace(missing="It concerns no single place in the file.")

    def close(self) -> None:
        if self._pdf:
            self._pdf.close()

    @cached_property
    def _is_pdf(self) -> bool:
        with self._archived.open("rb") as file:
            return b"%PDF-" in file.read(1024)

    def _pages(self) -> "PdfPages":
        from .crops import PdfPages

        self._pdf = self._pdf or PdfPages(self._archived)
        return self._pdf

    @cached_property
    def _rows(self) -> list[Row]:
        return read(self._archived.read_bytes(), self._path).rows


def _excerpt(rows: list[Row], at: Source, text: str | None, role: Role) -> Excerpt | None:
    rows = [row for row in rows if row.source.sheet == at.sheet]
    index = next((index for index, row in enumerate(rows) if row.source.line == at.line), None)
    if index is None:
        return None
    above, below = _ROWS_AROUND[role]
    target, around = rows[index], rows[max(0, index - above) : index + below + 1]
    marked = [cell for cell in target.cells if at.cell and cell.source.cell == at.cell]
    marked = marked or [cell for cell in target.cells if text and _digits(cell.text) == _digits(text)]
    columns = _columns(around, marked[0].left if marked else 0)
    lines = []
    for row in around:
        in_columns = row.grid and (at.sheet is not None or len(row.cells) > 1)
        shown = {cell.left: Shown(_clipped(cell.text), row is target and cell in marked) for cell in row.cells}
        cells = [shown.get(column, Shown("")) for column in columns] if in_columns else list(shown.values())
        lines.append(Line(row.source.line, cells, row is target, not in_columns))
    letters = {cell.left: _COLUMN_LETTERS.match(cell.source.cell or "") for row in around for cell in row.cells}
    return Excerpt([found[0] if (found := letters[column]) else "" for column in columns], lines)


def _columns(rows: list[Row], marked: float) -> list[float]:
    """Those that hold something. Of a wide sheet, the labels at its left and the columns nearest the figure."""
    used = sorted({cell.left for row in rows if row.grid for cell in row.cells})
    return sorted(used[:2] + sorted(used[2:], key=lambda column: abs(column - marked))[: _MOST_COLUMNS - 2])


def _digits(text: str) -> str:
    return text.replace(",", "").strip("$()-% ")


def _clipped(text: str) -> str:
    return text if len(text) <= _LONGEST_CELL else text[:_LONGEST_CELL] + "…"
