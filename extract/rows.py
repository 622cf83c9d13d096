"""The one form that every format is read into: rows of cells."""

import re
import unicodedata
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from ..model.accounting import Unread
from ..model.figure import Source
from ..model.workbook import Workbook
from .marks import UNNAMED, Mark

_LOOKALIKES = str.maketrans(
    dict.fromkeys("‐‑‒–—―−﹘﹣－", "-")
    | dict.fromkeys("‘’", "'")
    | dict.fromkeys("“”", '"')
    | dict.fromkeys("\u200b\u200c\u200d\u2060\ufeff\u00ad¹²³⁴⁵⁶⁷⁸⁹", "")
    | {chr(0xF000 + ord(letter)): letter for letter in "%()+,-.0123456789"}  # as the Symbol font names them
)
_SOFT_MINUS = re.compile(r"(?<!\w)\u00ad(?=[ $]*\.?\d)")  # a font may give its minus the soft hyphen's name
_UNNAMED = r"(?:[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\ue000-\uefff]|\(cid:\d+\))+"
_UNNAMED_IN_FIGURE = re.compile(rf"{_UNNAMED}(?=[.,]?\d)|(?:(?<=\d)|(?<=\d[.,])){_UNNAMED}")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]")


def clean(text: str) -> str:
    """One spelling for dashes, quotes and spaces. Superscripts are footnote marks, and go."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", _SOFT_MINUS.sub("-", text).translate(_LOOKALIKES))
    if not text.isprintable() or "(cid:" in text:
        text = _CONTROL.sub(" ", _UNNAMED_IN_FIGURE.sub(UNNAMED, text))
    return " ".join(text.split())


class Cell(NamedTuple):
    text: str
    left: float
    right: float
    """Points in a PDF, characters in laid-out text, and column numbers (0 to 1 for the first) in a grid."""
    source: Source
    stored: Decimal | None = None
    """A workbook's value behind the text, in the displayed unit."""
    doubt: str | None = None
    note: str | None = None
    """Its footnotes."""
    marks: Mark = Mark.NONE


@dataclass(eq=False, slots=True)
class Row:
    """The cells of one row that are not blank, left to right. A blank row is no row."""

    cells: list[Cell]
    source: Source
    grid: bool = False
    """Cells are columns of a sheet or of tab-separated text, not stretches of a line."""
    ocr: bool = False
    text: str = field(init=False)
    at: int = field(init=False, default=0)
    """Its place among the document's rows."""
    furniture: bool = field(init=False, default=False)
    """A running head, stamp or page number. What it says counts, but it is no part of a table or a sentence."""
    taken: bool = field(init=False, default=False)
    """It is part of a table that has been read."""

    def __post_init__(self) -> None:
        self.text = " ".join([cell.text for cell in self.cells])

    def copy(self) -> "Row":
        """As it stands, for reading the document a second time."""
        return Row(self.cells, self.source, self.grid, self.ocr)

    def rewrite(self, cells: list[Cell]) -> None:
        self.cells = cells
        self.__post_init__()

    def cell_at(self, offset: int) -> Cell:
        """The cell that holds this character of `text`."""
        for cell in self.cells:
            offset -= len(cell.text) + 1
            if offset < 0:
                return cell
        return self.cells[-1]

    def span(self, start: int, end: int) -> tuple[float, float]:
        """Where these characters of `text` lie across the row."""
        left = right = None
        for cell in self.cells:
            size = len(cell.text)
            if end <= 0:
                break
            if start < size:
                step = (cell.right - cell.left) / size
                if left is None:
                    left = cell.left if self.grid else cell.left + max(start, 0) * step
                right = cell.right if self.grid else cell.left + min(end, size) * step
            start, end = start - size - 1, end - size - 1
        return left or 0.0, right or 0.0


@dataclass(slots=True)
class Reading:
    """What a reader makes of a file."""

    rows: list[Row] = field(default_factory=list)
    unread: list[Unread] = field(default_factory=list)
    """The pages or cells that could not be read. Each cause gives its remedy."""
    workbook: Workbook | None = None
