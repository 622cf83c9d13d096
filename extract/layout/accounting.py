"""Account for every table: each line of figures ends in a table that was read, or in one that is listed as not."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING

from ...model.accounting import FiledTable, Unread
from ...model.bill import line_key
from ...model.charges import VOLUMETRIC_UNITS, charge_key
from ...model.figure import Source
from ...model.filing import Filing
from ...model.rate_classes import known_class
from ..rows import Row
from .grids import grid_of
from .kinds import Kind
from .lines import Line
from .runs import is_prose
from .table import Table

if TYPE_CHECKING:
    from .fit import Fit

_ACCOUNT = re.compile(r"(?<![\d,.$])15\d\d(?![\d,.])")  # the deferral and variance accounts
_RATE_UNIT = re.compile(r"\$ ?(?:/|per) ?k(?:wh?|va)\b", re.I)
_NO_TITLE = re.compile(r"\.$|EB-\d{4}")
_LONGEST_CAPTION = 120
_MOST_BETWEEN, _MOST_WRAPPED = 2, 6


class Accounting:
    def __init__(self) -> None:
        self._tables: list[tuple[int, FiledTable]] = []
        self._owned: set[Row] = set()
        self._quoted: set[Row] = set()
        self._expected: set[Row] = set()
        self._declined: dict[Row, tuple[Kind | None, str]] = {}
        self._of: dict[Fit, FiledTable] = {}
        self._left: dict[Row, FiledTable] = {}
        self._footed: dict[Row, FiledTable] = {}

    def owns(self, row: Row) -> bool:
        return row in self._owned

    def enter(self, fit: "Fit") -> None:
        table = fit.table
        figures = sum(len(line.slots) for part in (table, *table.halves) for line in part.lines)
        lines = [*zip(table.lines, fit.cells, strict=False)]
        damaged = [
            line for line, cells in lines if cells is not None and any(cells.get(at, 0) is None for at in fit.names)
        ]
        for cause, lost in (
            ("the row's figures do not fit its columns", [line for line, cells in lines if cells is None]),
            ("figures are cut off or cannot be read", damaged),
            ("rows have lost their labels", [] if fit.kind.rows.is_form else _unlabelled(table)),
        ):
            if lost:
                others = f", here and in {len(lost) - 1} more" * (len(lost) > 1)
                fit.lose(
                    lost[0].source, cause + others, sum(len(line.slots) for line in lost) // (1 + 2 * (lost is damaged))
                )
        caption = fit.caption.text if fit.caption else caption_of(table)
        self._of[fit] = self.add(fit.kind.name, caption, table.rows, figures, fit.unread, fit.used)
        self._footed |= {line.row: self._of[fit] for line in table.lines if fit.kind.is_footed}
        self._of[fit].adds_up = fit.borne_out > 0 if fit.kind.relations else None
        self._of[fit].garbled_at = tuple(Source(*line.source[:3]) for line in damaged if line.is_garbled)
        self._of[fit].amounts_at = tuple(Source(*line.source[:3]) for line in table.lines if _has_amount(line))

    def add(
        self,
        kind: str | None,
        caption: str,
        rows: Sequence[Row],
        figures: int,
        unread: list[Unread],
        used: Sequence[Row] = (),
    ) -> FiledTable:
        places = frozenset(cell.source[:3] for row in (*rows, *used) for cell in row.cells)
        table = FiledTable(
            rows[0].source, rows[-1].source, caption[:_LONGEST_CAPTION], kind, figures, places, unread=unread
        )
        self._tables.append((rows[0].at, table))
        self._owned.update(rows, used)
        return table

    def quote(self, places: set[tuple[int | None, int | None, str | None]], rows: Sequence[Row]) -> None:
        """The rows at these places were read as sentences, so a table that they make is not left unread."""
        self._quoted.update(row for row in rows if any(cell.source[:3] in places for cell in row.cells))

    def expect(self, row: Row) -> None:
        """It is priced as a line of a tariff is, so it is a loss if nothing reads it, whatever its label."""
        self._expected.add(row)

    def decline(self, table: Table, kind: Kind | None, cause: str) -> None:
        declined = kind, cause
        for line in table.lines:
            self._declined.setdefault(line.row, declined)

    def withdraw(self, fit: "Fit", cause: str) -> None:
        table = self._of[fit]
        table.read, table.cause = False, cause
        table.unread[:] = [Unread(fit.title or fit.kind.title, fit.source, cause, fit.kind.name, figures=table.figures)]

    def close(self, lines: Sequence[Line], filing: Filing, starts: Sequence[int]) -> None:
        """`starts` are the rows at which later versions of the model begin."""
        footed = [line for line in lines if line.row in self._footed or line.row not in self._owned]
        whole = list(self._runs(footed, by_shape=True)) if self._footed else []
        for table in self._runs([line for line in lines if line.row not in self._owned]):
            self._leave(table, in_a_filing=bool(filing.docket or filing.licence or filing.status != "no_rates"))
        self._lay_out(whole)
        self._tables.sort(key=lambda each: each[0])
        for at, table in self._tables:
            table.version = 1 + sum(start <= at for start in starts)
        filing.tables = [table for _, table in self._tables]
        filing.unread += [part for table in filing.tables for part in table.unread]
        filing.unread.sort(key=lambda part: -part.figures)

    def _lay_out(self, whole: Sequence[Table]) -> None:
        """A kind that knows no layout may have taken only part of a table. The first part gets all its cells."""
        for table in (each for each in whole if any(line.row in self._footed for line in each.lines)):
            own = (self._footed.get(line.row) or self._left.get(line.row) for line in table.lines)
            first, *others = dict.fromkeys(filter(None, own))
            first.grid = grid_of(table)
            for each in others:
                each.grid = None

    def _runs(self, lines: list[Line], by_shape: bool = False) -> Iterator[Table]:
        """Lines that nobody read, as the tables that their shape makes them, or that a kind declined."""
        runs: list[list[Line]] = []
        for line in (
            line for line in lines if len(line.slots) > 1 or not (is_prose(line.row) or line.is_of_a_sentence)
        ):
            last = runs[-1][-1] if runs else None
            own, its = self._declined.get(line.row), last and self._declined.get(last.row)
            if not last or not (own is its if (own or its) and not by_shape else _goes_on(last, line)):
                runs.append([])
            runs[-1].append(line)
        return map(Table, runs)

    def _leave(self, table: Table, in_a_filing: bool) -> None:
        lines = table.lines
        kind, cause = next(filter(None, (self._declined.get(line.row) for line in lines)), (None, None))
        amounts = [figure for line in lines for figure in line.figures if figure.value]
        priced = [line for line in lines if _is_priced(line) or line.row in self._expected]
        has_rates = bool(amounts) and bool((cause and in_a_filing) or priced or _has_rates(table, in_a_filing))
        if not amounts or not (has_rates or len(lines) > 1 or (table.head and len(amounts) > 1)):
            return
        figures = sum(len(line.slots) for line in lines)
        if 2 * sum(line.row in self._quoted for line in lines) >= len(lines):
            self.add("claims", caption_of(table), table.rows, figures, [])
            return
        if cause is None:
            unlabelled = 2 * sum(line.is_labelled and not line.twin for line in lines) < len(lines)
            cause = "its rows have lost their labels" if unlabelled else "its columns fit no known kind of table"
            cause = "these charges stand under no tariff or class" if 2 * len(priced) > len(lines) else cause
        filed = self.add(kind and kind.name, caption_of(table), table.rows, figures, [])
        filed.read, filed.cause, filed.has_rates = False, cause, has_rates
        filed.grid = grid_of(table)
        self._left |= {line.row: filed for line in lines}
        filed.amounts_at = tuple(Source(*line.source[:3]) for line in lines if _has_amount(line))
        if has_rates:
            what = kind.title if kind else f'the table "{filed.caption[:50]}"' if filed.caption else "a table"
            name = kind.name if kind else "tariff" if 2 * len(priced) > len(lines) else None
            filed.unread.append(Unread(what, table.source, cause, name, figures=figures))


def caption_of(table: Table) -> str:
    """The nearest row above it that is a title, or else its own headings."""
    titles = [row for row in table.caption if len(row.cells) == 1 and not row.furniture and not is_prose(row)]
    near = [row for row in titles if sum(map(str.isalpha, row.text)) > 3 and not _NO_TITLE.search(row.text)]
    return near[-1].text if near else " | ".join(cell.text for row in table.head[-1:] for cell in row.cells)


def _goes_on(last: Line, line: Line) -> bool:
    """A label may wrap over several rows, above figures that stand right under the last ones."""
    between = [row for row in line.above if not row.furniture]
    pairs = zip(last.slots[::-1], line.slots[::-1], strict=False)
    aligned = line.is_placed and sum(min(a.right, b.right) > max(a.left, b.left) for a, b in pairs) > 1
    follows = line.row.at - len(line.above) - last.row.at < 2 + 2 * aligned  # Rows of labels have left `above`.
    return follows and len(between) <= (_MOST_WRAPPED if aligned else _MOST_BETWEEN) and not line.opens


def _unlabelled(table: Table) -> list[Line]:
    """A sub-total and a total may both go without a label, but no more lines in a row than that."""
    runs = (
        list(run)
        for bare, run in groupby(table.lines, lambda line: not (line.label or line.metered or line.years))
        if bare
    )
    return [line for run in runs if len(run) > 2 and any(map(_has_amount, run)) for line in run]


def _has_amount(line: Line) -> bool:
    return line.damaged or any(slot.figure and slot.figure.value and not slot.is_code for slot in line.slots)


def _is_priced(line: Line) -> bool:
    """As a line of a tariff is."""
    amounts = [figure for figure in line.figures if figure.value and figure.places > 1 and not figure.percent]
    has_unit = line.unit is not None or any("$" in figure.text for figure in amounts)
    return len(amounts) == 1 and has_unit and (charge_key(line.label) is not None or line.unit in VOLUMETRIC_UNITS)


def _has_rates(table: Table, in_a_filing: bool) -> bool:
    """Its rows name charges. In a filing it is enough that they name classes or accounts, or are priced by the kWh."""
    lines = table.lines
    charges = {charge_key(line.label) for line in lines} - {None, "rider"}
    if len(charges) > 2 or not in_a_filing:
        return len(charges) > 2
    classes = {known_class(cell.text) for line in lines for cell in line.words} - {None}
    over = {known_class(cell.text) for row in table.head for cell in row.cells} - {None}
    one_class = len(lines) == 1 and classes and len(lines[0].figures) > 1 and table.head
    billed = {line_key(line.label) for line in lines} - {"other", "total", "after_tax"}
    accounts = sum(bool(_ACCOUNT.search(line.row.text) and line.label) for line in lines)
    by_unit = any(_RATE_UNIT.search(row.text) for row in (*table.head, *(line.row for line in lines)))
    return bool(one_class or len(classes) > 1 or len(over) > 1 or len(billed) > 2 or accounts > 2 or by_unit)
