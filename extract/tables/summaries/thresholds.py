"""The model's "rate class threshold test": the bill above it, again at several levels of consumption."""

import re
from dataclasses import dataclass, field

from ....model.figure import Figure
from ....model.filing import Filing
from ....model.worksheet import Entry, Worksheet
from ...fields import split_row
from ...rows import Row
from ..class_rows import PAGE_FURNITURE, class_named
from ..factors.amounts import Labels

_ADJUSTED = re.compile(r"actor ?a|adjusted kwh", re.I)  # Loss Factor Adjusted kWh, however it is clipped or split
_TITLE = re.compile(r"ate class threshold test", re.I)
_FIRST_BILL = re.compile(r"for bill|current bill|applied fo", re.I)
_HEAD_ROWS = 4
_MOST_ROWS = 70
_LEAST_LEVELS = 3

# A converter clips first letters, so these do without them.
_SECTIONS = Labels(
    {
        "energy": r"e?nergy",
        "delivery": r"\w?elivery",
        "distribution": r"d?istribution",
        "transmission": r"r?etail transmission",
        "regulatory": r"\w?egulatory",
        "debt_retirement": r"d?ebt retirement",
        "tax": r"[ghs]?st(?=$| applied| \()",
        "total": r"t?otal bill",
    }
)
_LINE = re.compile(
    r"(?:(?P<proposed>applied for bill)|(?P<current>current bill)|(?P<change>\$ impact)|(?P<percent>% impact)"
    r"|(?P<share>% of total bill)|(?P<adjusted>loss factor adjusted kwh)|(?P<load_factor>load factor)"
    r"|(?P<kwh>^kwh)|(?P<kw>^kw))(?= |$)",
    re.I,
)
_VOLUMES = ("kwh", "adjusted", "kw", "load_factor")
_PERCENTAGES = ("percent", "share", "load_factor")


def read_thresholds(rows: list[Row], filing: Filing) -> None:
    """A worksheet of kind `bill_levels`, with an entry a level. `bill` is the index of the bill that it repeats."""
    last_lines = {bill.lines[-1].source[:3]: index for index, bill in enumerate(filing.bills) if bill.lines}
    bill, garbled = None, []
    for at, row in enumerate(rows if last_lines else ()):
        bill = last_lines.get(row.source[:3], bill)
        if bill is None or not at or not _ADJUSTED.search(row.text, 0, 32) or not _is_head(rows, at):
            continue
        head = rows[max(0, at - _HEAD_ROWS) : at - 1]
        named = next(filter(None, (class_named(_TITLE.split(each.text)[-1].strip()) for each in reversed(head))), None)
        table = _Table(named or filing.bills[bill].rate_class)
        table.read(rows[at - 1 : at + _MOST_ROWS])
        garbled += [row.source] if table.damaged else []
        if table.levels:
            filing.worksheets.append(Worksheet("bill_levels", row.source, table.levels, words={"bill": str(bill)}))
    if garbled:
        more = f" and {len(garbled) - 1} more" if len(garbled) > 1 else ""
        filing.unread.append(f"the threshold table at {garbled[0]}{more}: rows are garbled")


def _is_head(rows: list[Row], at: int) -> bool:
    return not rows[at].taken and any(_FIRST_BILL.search(row.text) for row in rows[at : at + 4 * _HEAD_ROWS])


@dataclass(slots=True)
class _Table:
    rate_class: str | None
    levels: list[Entry] = field(default_factory=list)
    """Their figures are named `kwh`, `adjusted`, `kw`, `load_factor`, or like `energy proposed`."""
    section: str | None = None
    damaged: bool = False

    def read(self, rows: list[Row]) -> None:
        first = _LINE.search(rows[0].text)
        consumption = _figures(rows[0], first.end()) if first and first["kwh"] else []
        if len(consumption) < _LEAST_LEVELS:
            self.damaged = True
            return
        self.levels = [Entry(f"level {at}", kwh.source, self.rate_class) for at, kwh in enumerate(consumption, 1)]
        for row in rows:
            if row.taken or (self.section == "total" and not _LINE.search(row.text)):
                break
            self._read_row(row)
        for level in self.levels if self.damaged else ():
            for figure in level.figures.values():
                figure.doubt = figure.doubt or "its table is garbled"

    def _read_row(self, row: Row) -> None:
        section, line = _SECTIONS.of(row), _LINE.search(row.text)
        self.section, row.taken = section or self.section, bool(section or line)
        if line is None:
            self.damaged |= not section and not PAGE_FURNITURE.match(row.text) and bool(split_row(row).slots)
            return
        kind = line.lastgroup or ""
        name = kind if kind in _VOLUMES else f"{self.section} {kind}"
        if name in self.levels[0].figures:
            self.section, self.damaged = None, True  # A line comes round again, so a heading was lost.
        elif (kind in _VOLUMES or self.section) and row.text[line.end() :].strip():
            figures = _figures(row, line.end(), len(self.levels))
            fits = all(not figure.value or figure.percent == (kind in _PERCENTAGES) for figure in figures)
            if fits and len(figures) == len(self.levels):
                for level, figure in zip(self.levels, figures, strict=True):
                    level.figures[name] = figure
            else:
                self.damaged |= "#" not in row.text  # #DIV/0! is the spreadsheet's own


def _figures(row: Row, start: int, count: int = _MOST_ROWS) -> list[Figure]:
    """The figures after a row's label, or none if anything else stands among them."""
    cells = []
    for cell in row.cells:
        if text := cell.text[max(start, 0) :].strip():
            cells.append(cell._replace(text=text))
        start -= len(cell.text) + 1
    if not cells or any(letter.isalpha() for cell in cells for letter in cell.text):
        return []
    # "$ -" is a zero here, never the minus of the amount after it.
    cells = [cell._replace(text="-") if cell.text in ("$ -", "$-") else cell for cell in cells]
    fields = split_row(Row(cells, row.source, row.grid, row.ocr))
    return [] if fields.damaged or fields.label else [slot.figure for slot in fields.fitted(count) if slot.figure]
