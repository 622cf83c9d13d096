"""The Ontario capital tax worksheet: two sections, each with columns for 2006, last year and the rate year."""

import re
from dataclasses import dataclass

from ....model.filing import Filing
from ....model.worksheet import Entry, Worksheet
from ...rows import Row
from .amounts import Labels, amounts_in, worksheet_rows

_TITLE = re.compile(r"(?:ontario capital tax|oct)(?: adjustment)?(?: work ?sheet)?$", re.I)
_SECTION = re.compile(r"section ([ab])\b", re.I)
_NEXT_TITLE = re.compile(r"rate rebalancing adj|oct adjustment to", re.I)
_MOST_ROWS = 60
_TITLE_ROWS = 6

_COLUMNS = ("2006", "last year", "rate year")
_LABELS = Labels(
    {
        "capital": r"rate base|taxable capital",
        "exemption": r"less:? exemption|exemption|(?:capital tax calculation )?deduction from",
        "net": r"(?:deemed|net) taxable capital",
        "rate": r"(?:oct |tax )?rate\b",
        "on_file": r"ontario capital tax \(?per",
        "tax": r"net amount|ontario capital tax \(?deduct",
        "revenue": r"base revenue req",
    }
)
# Each row cites its cell of the 2006 PILs model, which identifies it where a converter has parted it from its label.
_CITED_CELLS = {
    "E17": ("A", "capital"),
    "E18": ("A", "exemption"),
    "E19": ("A", "net"),
    "E21": ("A", "rate"),
    "E23": ("A", "tax"),
    "E105": (None, "revenue"),
    "E114": ("B", "capital"),
    "E123": ("B", "tax"),
}
_NAMES = {
    "capital": "taxable capital",
    "exemption": "exemption",
    "net": "net taxable capital",
    "rate": "rate",
    "tax": "tax",
    "revenue": "base revenue",
    "share": "tax share",
}
_CHANGES = {"tax": "change", "share": "factor"}


def read_capital_tax(rows: list[Row], filing: Filing) -> None:
    """A worksheet of kind `capital_tax`, with an entry for each column of each section."""
    for at, row in enumerate(rows):
        if row.taken or not _SECTION.match(row.text):
            continue
        if not any(_TITLE.match(above.text) for above in rows[max(0, at - _TITLE_ROWS) : at]):
            continue
        entries = [Entry(column, row.source, words={"section": section}) for section in "AB" for column in _COLUMNS]
        reader = _Reader(Worksheet("capital_tax", row.source, entries))
        body = worksheet_rows(rows, at, _MOST_ROWS, _NEXT_TITLE)
        last = max((index for index, each in enumerate(body) if reader.read(each)), default=0)
        for each in body[: last + 1]:
            each.taken = True
        filing.worksheets += [reader.sheet] if last else []
        for first in entries[:: len(_COLUMNS)]:
            if lacking := [name for line, name in _NAMES.items() if line not in first.figures]:
                place = f"section {first.words['section']} of the capital tax worksheet, {row.source}"
                filing.unread.append(f"{place}: {', '.join(lacking)} cannot be read")


@dataclass(slots=True)
class _Reader:
    sheet: Worksheet
    section: str = "A"
    awaited: str | None = None
    """The line that a row with no label would be: the rest of a wrapped one, or the shares under the base revenue."""

    def read(self, row: Row) -> bool:
        """Whether the row gave a figure."""
        if heading := _SECTION.match(row.text):
            self.section, self.awaited = heading[1].upper(), None
        label = _LABELS.of(row)
        cited = [] if label else [_CITED_CELLS[word] for word in row.text.split() if word in _CITED_CELLS]
        if cited:
            self.section = cited[0][0] or self.section
        lines = [line for _, line in cited] or [line for line in [label or self.awaited] if line]
        if not lines or not amounts_in(row, 1):
            self.awaited = label or self.awaited
            return False
        self.awaited = "share" if lines == ["revenue"] else None
        return self._on_file(row) if lines == ["on_file"] else self._columns(row, lines)

    def _on_file(self, row: Row) -> bool:
        for figure in amounts_in(row, 2):
            self.sheet.figures.setdefault("factor" if figure.percent else "on_file", figure)
        return True

    def _columns(self, row: Row, lines: list[str]) -> bool:
        """Several lines may have run into one row, each cell holding all their figures."""
        entries = [entry for entry in self.sheet.entries if entry.words["section"] == self.section]
        columns = [(entry, line) for entry in entries for line in lines]
        change = [(entries[-1], _CHANGES[lines[0]])] if lines[0] in _CHANGES else []
        percent = lines[0] in ("rate", "share")
        figures = [each for each in amounts_in(row, len(columns + change)) if each.percent == percent or not each.value]
        if len(figures) not in (len(columns), len(columns + change)) or lines[0] in entries[0].figures:
            return False
        # Without its change, a row may as well have lost any other of its cells.
        damaged = len(lines) > 1 or len(figures) < len(columns + change)
        for (entry, line), figure in zip(columns + change, figures, strict=False):
            entry.figures[line], figure.suspect = figure, figure.suspect or damaged
        return True
