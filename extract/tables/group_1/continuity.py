"""The Group 1 continuity schedule. In print it takes several pages, each with its labels, which are read as one."""

from dataclasses import dataclass, field
from itertools import product

from ....model.figure import Figure
from ....model.tables.group_1 import Account, Balance, Continuity, PrescribedRates
from ....model.words import Vocabulary
from ...layout.body import Body, Cells, values_of
from ...layout.fit import Fit
from ...layout.kinds import MONEY, PRICE_CAP_IR, Kind, Role, Rows
from ...layout.naming import Naming
from ...layout.numbers import YEARS
from ...layout.relations import Formula, Sum
from ...layout.table import Column
from .accounts import AN_ACCOUNT_EACH, account_on, amount_columns, is_total

_WORDS = Vocabulary("headings.balances")
_MOST_MOVEMENTS = 7


@dataclass
class _Schedule:
    """The amounts of all its pages, side by side."""

    pages: list[Fit]
    columns: list[Column] = field(default_factory=list)
    rows: list[Cells] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.rows = [{} for _ in self.pages[0].table.lines]
        for page in self.pages:
            for at in amount_columns(page.table):
                for row, cells in zip(self.rows, page.table.cells, strict=True):
                    if cells is None or at in cells:
                        row[len(self.columns)] = cells and cells[at]  # pyright: ignore[reportArgumentType]
                self.columns.append(page.table.columns[at])

    def says(self, at: int) -> str | None:
        return _WORDS.key(self.columns[at].heading)

    def years(self) -> list[range]:
        """The columns of each balance, from its opening to its closing."""
        starts = [at for at in range(len(self.columns)) if self.says(at) == "opening"]
        spans = []
        for start, after in zip(starts, [*starts[1:], len(self.columns)], strict=False):
            within = range(start + 1, min(after, start + _MOST_MOVEMENTS + 2))
            said = (at for at in within if self.says(at) == "closing")
            shown = (at for at in within[::-1] if self._holding(range(start, at + 1))[0] > len(self.rows) / 2)
            if end := next(said, None) or next(shown, None):
                spans.append(range(start, end + 1))
        return spans

    def _holding(self, span: range) -> tuple[int, set[int]]:
        """The most rows that add up, and the columns that must be taken off for it. The words decide between equals."""
        said, values = {at for at in span[1:-1] if self.says(at) == "disposed"}, list(map(values_of, self.rows))
        ways = [said, *({at for at, off in zip(span[1:-1], offs, strict=True) if off} for offs in
                        product((False, True), repeat=len(span) - 2))]  # fmt: skip
        counts = []
        for less in ways:
            names = {at: "disposed" if at in less else "added" for at in span} | {span[-1]: "closing"}
            counts.append(_CLOSING.tally(names, values))
            if not counts[0].refutes:
                break
        best = max(range(len(counts)), key=lambda way: counts[way].holds)
        return counts[best].holds, ways[best]

    def balances(self, spans: list[range]) -> list[list[Balance]]:
        """For each row."""
        found: list[list[Balance]] = [[] for _ in self.rows]
        for span in spans:
            ends = f"{self.columns[span[0]].heading} {self.columns[span[-1]].heading}"
            part = "interest" if Vocabulary("interest").key(ends) else "principal"
            turn = 1 + sum(balance.part == part for balance in found[0])
            year, less = max(YEARS.findall(ends), default=f"year {turn}"), self._holding(span)[1]
            year = year if all(each[:2] != (part, year) for each in found[0]) else f"year {turn}"
            for own, row in zip(found, self.rows, strict=True):
                moved = [(at, figure) for at in span[1:-1] if (figure := row.get(at))]
                added = {f"movement {at - span[0]}": figure for at, figure in moved if at not in less}
                disposed = {f"disposition {at - span[0]}": figure for at, figure in moved if at in less}
                own.append(Balance(part, year, row.get(span[0]), added, disposed, row.get(span[-1])))
        return found

    def claim_roles(self, spans: list[range], parts: list[str]) -> dict[int, str]:
        """The columns after the last year are named as a table of their own, beside the two closing balances."""
        closings = {part: span[-1] for part, span in zip(parts, spans, strict=True)}
        rest = list(range(spans[-1].stop if spans else 0, len(self.columns)))
        chosen = [*closings.values(), *rest]
        columns = [Column(-1, -1) for _ in closings] + [self.columns[at] for at in rest]
        rows = [{place: row[at] for place, at in enumerate(chosen) if at in row} for row in self.rows]
        naming = Naming(
            _CLAIM,
            columns,
            Body(len(columns), rows),
            {},
            {place: f"closing_{part}" for place, part in enumerate(closings)},
        )
        named = naming.names.items() if rest and naming.decide() else ()
        return {chosen[place]: role for place, role in named if chosen[place] in rest and place not in naming.guessed}


def _pages(fit: Fit) -> list[Fit]:
    """With the pages before it that have the same rows, and other headings."""
    pages = [fit]
    for other in reversed(fit.document.fits):
        headings = [[column.heading for column in page.table.columns] for page in (other, *pages)]
        same_rows = [*map(account_on, other.table.lines)] == [*map(account_on, fit.table.lines)]
        if other.kind is not fit.kind or not same_rows or headings[0] in headings[1:]:
            break
        pages.insert(0, other)
    return pages


def _build(fit: Fit) -> str | None:
    pages = _pages(fit)
    schedule = _Schedule(pages)
    spans = schedule.years()
    balances = schedule.balances(spans)
    roles = schedule.claim_roles(spans, [balance.part for balance in balances[0]])
    own = range(len(schedule.columns) - len(amount_columns(fit.table)), len(schedule.columns))
    named = [at for at in own if at in roles or any(at in span for span in spans)]
    if not named and not any(schedule.says(at) == "opening" for at in own):
        return "its columns are neither a year's balances nor the claim"
    sheet = Continuity(source=pages[0].source, title=fit.kind.title, columns=set(roles.values()))
    for at, (line, row) in enumerate(zip(fit.table.lines, schedule.rows, strict=True)):
        answers = (page.table.lines[at].answer for page in pages)
        entry = Account(label=line.label, source=line.source, account=account_on(line), balances=balances[at])
        entry.claimed = next((answer for answer in answers if answer is not None), None)
        entry.is_total, entry.whole = is_total(line) or not line.label, None not in row.values()
        _fill(entry, {column: figure for column, figure in row.items() if figure and column in roles}, roles)
        sheet.entries.append(entry)
    for page in pages[:-1]:
        fit.document.filing.worksheets[:] = [e for e in fit.document.filing.worksheets if e not in page.sheets]
        page.sheets = []
    fit.cells = list(fit.table.cells)
    if lost := [at for at in own if at not in named and spans and at > spans[-1].start and roles]:
        fit.lose(fit.source, f'nothing says what "{schedule.columns[lost[0]].heading[:40]}" is', len(sheet.entries))
    fit.add(sheet)
    return None


def _fill(entry: Account, figures: dict[int, Figure], roles: dict[int, str]) -> None:
    projected = sorted(at for at, role in roles.items() if role == "projected_interest")
    for at, figure in figures.items():
        if at in projected:
            entry.projected_interest[str(projected.index(at) + 1)] = figure
        elif not roles[at].startswith("closing"):
            setattr(entry, roles[at], figure)


def _is_continuity(fit: Fit) -> bool:
    opens = any(_WORDS.key(column.heading) == "opening" for column in fit.table.columns)
    return opens or len(_pages(fit)) > 1


def _build_prescribed(fit: Fit) -> None:
    rates = (figure for line in fit.table.lines for figure in line.figures if figure.percent)
    fit.add(PrescribedRates(source=fit.source, rate={str(turn): rate for turn, rate in enumerate(rates, 1)}))


PRESCRIBED_RATES = Kind(
    "prescribed_rates",
    "the prescribed interest rates",
    Rows(lambda line: any(each.percent and each.value < 10 for each in line.figures) or None, strays=0),
    _build_prescribed,
    least=0,
    years=PRICE_CAP_IR,
    subject="prescribed",
)
_CLOSING = Sum("closing", ("added",), less="disposed")
_CLAIM = Kind(
    "group_1",
    "the claim",
    AN_ACCOUNT_EACH,
    _build,
    roles=tuple(
        Role(name, MONEY, many=name == "projected_interest")
        for name in (
            "closing_principal", "closing_interest", "principal_disposed", "interest_disposed", "principal", "interest",
            "projected_interest", "total_interest", "claim", "reported", "variance",
        )
    ),
    relations=(
        Sum("closing_principal", ("principal", "principal_disposed")),
        Sum("closing_interest", ("interest", "interest_disposed")),
        Sum("total_interest", ("interest",), others="projected_interest"),
        Sum("claim", ("principal", "total_interest")),
        Formula("projected_interest", ("principal",), abs, scaled=(0.001, 0.1)),
        Sum("reported", ("closing_principal", "closing_interest"), ("variance",)),
    ),
    spare=3,
)  # fmt: skip
CONTINUITY = Kind(
    "group_1", "the continuity schedule", AN_ACCOUNT_EACH, _build, least=0, years=PRICE_CAP_IR, admits=_is_continuity
)
