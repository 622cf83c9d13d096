"""Offer each table of a document to every kind. What a kind takes is that table and no more."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import zip_longest

from ...model.filing import Filing
from ...model.words import Vocabulary
from ..rows import Row
from .accounting import Accounting
from .fit import Fit
from .furniture import mark_furniture
from .kinds import Kind, Rows
from .lines import Line
from .mending import doubt_repeats, mend_echoes, mend_labels, mend_ligatures, unmerged
from .ranking import best_first
from .runs import lines_of, unfolded
from .table import Table

_SUMS = Vocabulary("rows.sums")
_MOST_LINES = 400
_LEAST_IN_A_HALF = 3


@dataclass
class Document:
    rows: list[Row]
    lines: list[Line]
    filing: Filing
    accounting: Accounting = field(default_factory=Accounting)
    fits: list[Fit] = field(default_factory=list)
    """The tables that have been read."""
    seen: dict[str, set[Decimal]] = field(default_factory=lambda: defaultdict(set))
    """The sizes of the figures in each of their columns, by `kind.role`. Under `price`, those of lone prices."""

    @classmethod
    def of(cls, rows: list[Row], filing: Filing) -> "Document":
        mend_ligatures(rows)
        mend_echoes(rows)
        rows = unfolded(mark_furniture(rows))
        for at, row in enumerate(rows):
            row.at = at
        lines = unmerged(lines_of(rows))
        doubt_repeats(lines)
        mend_labels(lines)
        return cls(rows, lines, filing)

    def untaken(self, row: Row, step: int, most: int) -> list[Row]:
        """The rows before or after one, on its sheet and as far as a table that has been read."""
        found: list[Row] = []
        at = row.at + step
        while 0 <= at < len(self.rows) and most > 0:
            other = self.rows[at]
            if other.taken or other.source.sheet != row.source.sheet:
                break
            found.append(other)
            at, most = at + step, most - (not other.furniture)
        return found

    def is_of(self, years: range) -> bool:
        """Its rate year is among these, or is not known."""
        day, docket = self.filing.effective_on, self.filing.docket
        return day.year in years if day else not docket or int(docket[3:7]) + 1 in years

    def read(self, kinds: Sequence[Kind]) -> None:
        at, kinds = 0, [kind for kind in kinds if self.is_of(kind.years)]
        while at < len(self.lines):
            line = self.lines[at]
            offered = not self.accounting.owns(line.row) and (at == 0 or _may_begin(self.lines[at - 1], line))
            taken = self._offer(at, kinds) if offered else 0
            if not taken and len(line.slots) == 1:
                self.seen["price"].update(figure.size for figure in line.figures)
            at += taken or 1

    def withdraw(self, fit: Fit, cause: str) -> None:
        """A table that was taken turns out to give no record."""
        self.filing.worksheets = [sheet for sheet in self.filing.worksheets if sheet not in fit.sheets]
        fit.sheets = []
        self.accounting.withdraw(fit, cause)

    def discard(self) -> None:
        """It and its fits point at each other, which would keep all its rows until the next collection."""
        self.fits, self.accounting = [], Accounting()

    def _offer(self, at: int, kinds: Sequence[Kind]) -> int:
        """Gives the number of lines that were read."""
        extents = {rows: _extent(rows, self.lines, at) for rows in {kind.rows for kind in kinds}}
        tables = {count: self._table(at, count) for count in set(extents.values()) if count}
        tables = {
            count: table
            for count, table in tables.items()
            if any(not s.dash for line in table.lines for s in line.slots)
        }
        offers = [(kind, table) for kind in kinds if (table := tables.get(extents[kind.rows]))]
        for alike in best_first(offers, self):
            for fit, rival in zip_longest(alike, alike[1:]):
                if rival and len(rival.table.lines) == len(fit.table.lines):
                    self.accounting.decline(fit.table, None, f"it fits {fit.kind.title} and {rival.kind.title} alike")
                    return 0
                if self._take(fit):
                    return len(fit.table.lines) * (1 + len(fit.table.halves))
        return 0

    def _table(self, at: int, count: int) -> Table:
        """A wide table prints its last columns further on, without labels, and with a line for each of its own."""
        lines, halves = self.lines[at : at + count], []
        while count >= _LEAST_IN_A_HALF and lines[0].source.sheet is None:
            start = at + count * (len(halves) + 1)
            more, after = self.lines[start : start + count], self.lines[start + count : start + count + 1]
            whole = len(more) == count and all(map(_has_no_label, more)) and not any(line.opens for line in more[1:])
            if not whole or any(_has_no_label(line) and not line.above for line in after):
                break
            half = Table([_without_label(line) for line in more])
            headings = {cell.text for row in half.head for cell in row.cells}
            if not headings - {cell.text for row in Table(lines).head for cell in row.cells}:
                break
            halves.append(half)
        return Table(lines, halves)

    def _take(self, fit: Fit) -> bool:
        if cause := fit.kind.build(fit):
            self.accounting.decline(fit.table, fit.kind, cause)
            return False
        shaky = [line for line in fit.table.lines if line.is_shaky(fit.kind.rows.is_form)]
        for figure in (*fit.unsure, *(figure for line in shaky for figure in line.figures)):
            figure.suspect = True
        for figure in fit.table.slipped if not fit.kind.rows.is_form else ():
            figure.doubt = figure.doubt or "its column may have slipped by a row"
        for placed in fit.placed if fit.cells else ():
            for role, figure in placed.figures.items():
                self.seen[f"{fit.kind.name}.{role}"].add(figure.size)
        for row in fit.table.rows:
            row.taken = True
        self.fits.append(fit)
        self.accounting.enter(fit)
        return True


def _may_begin(before: Line, line: Line) -> bool:
    """A table may follow another with nothing between them, but not begin in the midst of lines that are all alike."""
    alike = len(before.slots) == len(line.slots) and before.is_labelled == line.is_labelled
    is_setting = len(line.slots) == 1 and before.slots[0].is_bare and not line.slots[0].is_bare  # Months | 12
    return line.opens or before.row.taken or bool(line.above) or not alike or is_setting


def _has_no_label(line: Line) -> bool:
    return not line.is_labelled or line.twin is not None


def _without_label(line: Line) -> Line:
    return Line(line.row, "", line.slots, damaged=line.damaged, above=line.above, opens=line.opens)


def _extent(rows: Rows, lines: list[Line], at: int) -> int:
    """How many lines from this one on make a table with these rows."""
    body: list[Line] = []
    known = keyed = 0
    for line in lines[at : at + _MOST_LINES] if _has_a_start(rows, lines[at : at + rows.strays + 1]) else ():
        if body and (_is_parted(rows, body[0], line) or rows.ends(body, line)):
            break
        if (has_key := rows.key(line) is not None) or (known and rows.goes_on(body, line)):
            if not known and any(2 * len(stray.slots) <= len(line.slots) for stray in body):
                return 0
            known, keyed = len(body) + 1, keyed + has_key
        elif len(body) - known >= rows.strays or not _may_stray(rows, line, body[known - 1] if known else None):
            break
        body.append(line)
    while 0 < known < len(body) and not rows.is_form and _goes_on(body[known - 1], body[known]):
        known += 1
    return known if keyed >= rows.least else 0


def _has_a_start(rows: Rows, lines: list[Line]) -> bool:
    """Whether a known line comes soon enough. Most kinds have none, and need not be asked where they end."""
    for line in lines:
        if line is not lines[0] and _is_parted(rows, lines[0], line):
            return False
        if rows.key(line) is not None:
            return True
        if not _may_stray(rows, line, None):
            return False
    return False


def _is_parted(rows: Rows, first: Line, line: Line) -> bool:
    return line.row.taken or (line.opens and not rows.is_form) or line.row.source.sheet != first.row.source.sheet


def _may_stray(rows: Rows, line: Line, last_known: Line | None) -> bool:
    """Whether a line of no known label may be in the table. A label with far fewer figures than it has is a setting."""
    if last_known is None:
        return not rows.is_form and len(line.slots) > 1
    is_setting = line.is_labelled and _SUMS.key(line.label) is None and 2 * len(line.slots) < len(last_known.slots)
    return rows.tell or not is_setting or line.slots[0].is_bare


def _goes_on(last: Line, line: Line) -> bool:
    """A line of no known label is the table's if it stands right under it, and is as wide or a total."""
    is_total = not line.label or _SUMS.key(line.label) is not None
    return all(row.furniture for row in line.above) and (is_total or len(line.slots) >= max(2, len(last.slots)))
