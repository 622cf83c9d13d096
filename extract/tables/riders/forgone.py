"""Revenue forgone between the effective and the implementation date, and the riders that recover it."""

import re
from decimal import Decimal

from ....model.figure import Figure
from ....model.filing import Filing
from ....model.rate_classes import known_class
from ....model.worksheet import Entry, Worksheet
from ...fields import split_row
from ...rows import Row
from .layout import Line, Table, doubt_if_clipped, has_amount, is_run_together, table_at

_TWELFTH = r"1/12|twelfth|monthly (?:load )?(?:forecast|volume|average)"
_HEADING = re.compile(_TWELFTH, re.I)
_FORGONE = re.compile(r"fore?gone", re.I)
_COLUMNS = {
    "rider": r"rider",
    "twelfth of the forecast": _TWELFTH,
    "volume forgone": r"\d\W*months?\b",
    "difference": r"difference|change|increase",
    "forgone revenue": r"fore?gone|revenue",
    "current rate": r"current|existing|interim",
    "proposed rate": r"proposed|approved|new",
}
_MONTHS = {
    "months forgone": ("volume forgone", re.compile(r"(\d+)\W*month", re.I)),  # 3 Month Total (B)
    "months": ("rider", re.compile(r"(?:/ ?(?=\d+ ?\))|\b(?=\d+\W*month))(\d+)", re.I)),  # (F/A/5) | over 5 months
}
_METRICS = re.compile(r"(?: (?:customers|connections|fixed|variable|volumetric))+(?: k(?:wh?|va))?$", re.I)
_PARTS = {
    "fixed": re.compile(r"\bfixed\b", re.I),
    "volumetric": re.compile(r"\b(?:variable|volumetric)\b", re.I),
}
_COUNTED = re.compile(r"customers|connections", re.I)
_HEADING_ROWS = 6


def read_forgone_revenue(rows: list[Row], filing: Filing) -> None:
    """A worksheet of kind `forgone`: an entry for each class's fixed and volumetric part, its sub-total, the total."""
    for at, row in enumerate(rows):
        if row.taken or len(row.text) > 300 or not _HEADING.search(row.text):
            continue
        if len(row.cells) == 1:
            if _FORGONE.search(row.text) and is_run_together(rows, at):
                filing.unread.append(f"the forgone revenue at {row.source}: the text does not keep its columns apart")
        elif table := _table(rows, at):
            sheet = Worksheet("forgone", row.source, _entries(table), words={"topic": "forgone"})
            for name, (heading, pattern) in _MONTHS.items():
                for column in table.columns:
                    if column.name == heading and (found := pattern.search(column.heading)):
                        sheet.figures[name] = Figure(found[1], Decimal(found[1]), 0, column.source, ocr=row.ocr)
            table.add_to(filing, sheet, "the forgone revenue")


def _table(rows: list[Row], at: int) -> Table | None:
    near = range(at + 1, min(at + _HEADING_ROWS, len(rows)))
    first = next((index for index in near if has_amount(rows[index]) or known_class(rows[index].text)), None)
    if first is None:
        return None
    top, margin = at, rows[first].cells[0].right
    while top > max(0, at - _HEADING_ROWS) and rows[top - 1].cells[0].left >= margin and not has_amount(rows[top - 1]):
        top -= 1
    if not any(_FORGONE.search(row.text) for row in rows[top:first]):
        return None
    table = table_at(rows, rows[top:first], first, lambda line: line.fields.label.lower() in ("total", "grand total"))
    table.name_columns(_COLUMNS)
    return table if {"twelfth of the forecast", "forgone revenue"} <= set(table.names) else None


def _entries(table: Table) -> list[Entry]:
    lines = {line.fields.row: line for line in table.lines}
    entries: list[Entry] = []
    rate_class = None
    for row in table.rows:
        line = lines.get(row)
        name = _METRICS.sub("", (line.fields if line else split_row(row)).label)
        if known_class(name):
            rate_class = name
        if line is None:
            continue
        entry = table.entry(line, "line")
        if set(entry.figures) == {"forgone revenue"}:
            entry.words["role"] = "total" if line.fields.label and line is table.lines[-1] else "subtotal"
        else:
            entry.words["part"] = _part(line, entry)
            for column in {"current rate", "proposed rate", "difference", "rider"} & entry.figures.keys():
                doubt_if_clipped(entry.figures[column], entry.words["part"])
            if any(
                (other.rate_class, other.words.get("part")) == (rate_class, entry.words["part"]) for other in entries
            ):
                rate_class = name or None  # a class of a name that is not known
        entry.rate_class = None if entry.words["role"] == "total" else rate_class
        entries.append(entry)
    return entries


def _part(line: Line, entry: Entry) -> str:
    text, rate = line.fields.row.text, entry.figures.get("proposed rate")
    named = next((part for part, pattern in _PARTS.items() if pattern.search(text)), None)
    return named or ("fixed" if (rate.places == 2 if rate else _COUNTED.search(text)) else "volumetric")
