"""One kind's reading of one table, and how well it fits."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from ...model.accounting import Unread
from ...model.bill import Bill
from ...model.figure import Figure, Source
from ...model.words import Vocabulary
from ...model.worksheet import Worksheet
from ..rows import Row
from .kinds import Kind
from .lines import Line, split_row
from .naming import Naming
from .placing import by_count, orders, suits
from .runs import is_prose
from .settings import Settings
from .table import Cells, Column, Table

if TYPE_CHECKING:
    from .document import Document

_CAPTIONS = Vocabulary("captions")
_CAPTION = 3
_CAPTION_ROWS = 14
_MOST_TELLING = 8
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
        titles = (row for row in self.above() if len(row.text) < 150 and self.kind.caption)
        return next((row for row in titles if _CAPTIONS.key(row.text) == self.kind.caption), None)

    def add(self, sheet: Worksheet[Any]) -> None:
        self.sheets.append(sheet)
        self.document.filing.worksheets.append(sheet)

    def lose(self, source: Source, cause: str, figures: int = 1) -> None:
        self.unread.append(Unread(self.title or self.kind.title, source, cause, self.kind.name, figures=figures))


def fit_of(kind: Kind, table: Table, document: "Document") -> Fit | None:
    """None where the table lacks a column that the kind needs, or shows too little sign of being one."""
    if kind.subject and kind.subject not in table.subjects:
        return None
    fits = [*_fits(kind, table, document)] if kind.roles else [Fit(kind, table, document)]
    fit = max(fits, key=lambda fit: fit.score, default=None)
    if fit is None:
        return None
    keys = {kind.rows.key(line) for line in table.lines} - {None} if kind.rows.tell else ()
    fit.score += min(len(keys), _MOST_TELLING) + bool(kind.subject)
    if caption := fit.caption:
        fit.score += _CAPTION - (table.lines[0].row.at - caption.at) / 1000  # Of two titles, the nearer is its own.
    return fit if fit.score >= kind.least - 0.5 and kind.admits(fit) else None


def _fits(kind: Kind, table: Table, document: "Document") -> Iterator[Fit]:
    naming = Naming(kind, table.columns, [cells for cells in table.cells if cells is not None], document.seen)
    if naming.cells and naming.decide() and naming.explains:
        fit = Fit(kind, table, document, table.columns, naming.names, list(table.cells), naming.evidence)
        fit.borne_out = naming.borne_out
        fit.unsure = [figure for cells in naming.cells for at in naming.guessed if (figure := cells.get(at))]
        if any(figure.value for figure in fit.unsure):
            fit.lose(fit.source, "only their order tells some of its columns apart", len(fit.unsure))
        yield _placed(fit)
    for order, told in orders(kind, table) if not table.is_headed else ():
        columns = [Column(-1, -1) for _ in order]
        fit = _placed(Fit(kind, table, document, columns, dict(enumerate(order)), [None] * len(table.lines)))
        naming = Naming(kind, columns, [cells for cells in fit.cells if cells is not None], document.seen, fit.names)
        if 2 * len(naming.cells) >= len(table.lines) and naming.is_plausible and (told or naming.borne_out):
            fit.borne_out = naming.borne_out
            fit.score += naming.evidence + (told or len(order) / 2)
            yield fit


def _placed(fit: Fit) -> Fit:
    """Place by count the lines that their positions did not place, or put where they cannot belong."""
    for at, (line, cells) in enumerate(zip(fit.table.lines, fit.cells, strict=True)):
        if cells is None or not suits(fit.kind, fit.names, cells):
            fit.cells[at], unsure = by_count(fit.kind, fit.names, line)
            fit.unsure += unsure
    fit.score -= 3 * fit.cells.count(None) / len(fit.cells)
    return fit
