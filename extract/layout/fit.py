"""One kind's reading of one table, and how well it fits."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from ...model.accounting import Unread
from ...model.bill import Bill
from ...model.figure import Figure, Source
from ...model.words import Vocabulary
from ...model.worksheet import Worksheet
from ..rows import Row
from .body import Cells
from .kinds import Kind
from .lines import Line, split_row
from .runs import is_prose
from .settings import Settings
from .table import Column, Table

if TYPE_CHECKING:
    from .document import Document

_CAPTIONS = Vocabulary("captions")
_CAPTION_ROWS = 14
_LONGEST_TITLE = 30
"""A longer row without figures is the start of the label below it."""


class Placed(NamedTuple):
    """One line, under the roles of its columns."""

    line: Line
    cells: Cells
    figures: dict[str, Any]
    """Those that were read, by role, as a record's fields take them."""


@dataclass(eq=False)
class Fit:
    kind: Kind
    table: Table
    document: "Document"
    columns: Sequence[Column] = ()
    names: dict[int, str] = field(default_factory=dict)
    cells: list[Cells | None] = field(default_factory=list)
    score: float = 0
    borne_out: int = 0
    """How many of the kind's relations its figures bear out."""
    unsure: list[Figure] = field(default_factory=list)
    """Figures whose column is a guess."""
    unread: list[Unread] = field(default_factory=list)
    used: list[Row] = field(default_factory=list)
    """The rows of the settings that were read with it."""
    title: str = ""
    """Where it can be named more closely than its kind."""
    sheets: list[Worksheet[Any]] = field(default_factory=list)
    bills: list[Bill] = field(default_factory=list)
    """The records that it gave."""

    @property
    def source(self) -> Source:
        return self.table.source

    @property
    def placed(self) -> list[Placed]:
        """The lines whose figures have columns."""
        return [
            Placed(line, cells, {self.names[at]: figure for at, figure in cells.items() if figure and at in self.names})
            for line, cells in zip(self.table.lines, self.cells, strict=True)
            if cells is not None
        ]

    def has(self, role: str) -> bool:
        return role in self.names.values()

    def heading(self, role: str) -> str:
        return " ".join(self.columns[at].heading for at, name in self.names.items() if name == role)

    @property
    def headings(self) -> str:
        """All the words over its figures, even where they cannot be told to their columns."""
        return " ".join(row.text for row in self.table.head or self.table.lead[-4:])

    def above(self, most: int = _CAPTION_ROWS) -> list[Row]:
        """The rows between it and the last table that was read, nearest first."""
        return self.document.untaken(self.table.lines[0].row, -1, most + len(self.table.head))

    def below(self, most: int) -> list[Row]:
        return self.document.untaken(self.table.rows[-1], 1, most)

    def labelled_below(self, section: str, most: int) -> dict[str, Figure]:
        """The last figure of each line under it that has one of a section's labels. Of two alike, the last counts."""
        labels, found, begun = Vocabulary(section), {}, ""
        for row in (row for row in self.below(most) if not row.furniture and len(row.text) < 200):
            line = split_row(row)
            wraps = begun and (row.text[0].islower() or len(begun) > _LONGEST_TITLE) and row.source.sheet is None
            if line.figures and len(line.slots) < 3 and not is_prose(row) and len(line.words) < 4:
                words = row.text[: row.text.rfind(line.figures[0].text)]
                if key := labels.key(f"{begun} {words}" if wraps else words):
                    found[key] = line.figures[-1]
                    self.used.append(row)
            begun = "" if line.figures else row.text
        return found

    def settings(self, section: str, rows: Sequence[Row] | None = None) -> Settings:
        rows = [row for row in self.above() if row not in self.table.head] if rows is None else rows
        return Settings(section, rows, self.document.rows, self.used)

    @cached_property
    def caption(self) -> Row | None:
        """The row above it that is its kind's title."""
        return titles_above(self.table, self.document).get(self.kind.caption) if self.kind.caption else None

    def add(self, sheet: Worksheet[Any]) -> None:
        self.sheets.append(sheet)
        self.document.filing.worksheets.append(sheet)

    def lose(self, source: Source, cause: str, figures: int = 1) -> None:
        self.unread.append(Unread(self.title or self.kind.title, source, cause, self.kind.name, figures=figures))


def titles_above(table: Table, document: "Document") -> dict[str, Row]:
    """By its key among the captions, the nearest row that has each."""
    rows = document.untaken(table.lines[0].row, -1, _CAPTION_ROWS + len(table.head))
    return {key: row for row in reversed(rows) if len(row.text) < 150 and (key := _CAPTIONS.key(row.text))}
