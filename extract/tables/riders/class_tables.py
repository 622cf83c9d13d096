"""Tables of rate classes, from billing determinants to riders. Each is known by its columns."""

import re
from decimal import Decimal

from ....model.charges import rider_topic
from ....model.dates import find_date
from ....model.figure import Figure
from ....model.filing import Filing
from ....model.rate_classes import known_class
from ....model.worksheet import Entry, Worksheet
from ...fields import split_row
from ...rows import Row
from .layout import Table, as_displayed, has_amount, is_run_together, stacked, table_at
from .rider_lists import read_riders_across, read_riders_down
from .right_half import join_right_half

_CLASS_HEADING = re.compile(r"(?:rate group )?(?:rate |customer )?class\b(?! \d+\b(?<!\d{4}))", re.I)
_OURS = re.compile(r"kwh|claim|rider|share|residential", re.I)
_RUN_TOGETHER = re.compile(r"rider|billed kwh|non-rpp kwh|share proportion", re.I)
_CALCULATION = re.compile(r"calculation of [\w /-]* rate rider|rate rider calculation", re.I)
_NON_RPP = r"non\W*rpp"
_COLUMNS = {
    "label": r"^(?:rate |customer )?(?:class|group)|metric|^units?$",
    "rider": r"rider",
    "1590 share": r"1590.*(?:share|proportion)",
    "1595 share": r"595.*(?:share|proportion)",
    "share": r"%|share|proportion",
    "non-RPP volume": rf"(?=.*{_NON_RPP}).*(?:kw ?(?:/|or) ?kwh|kwh ?(?:/|or) ?kw)",
    "volume": r"kw ?(?:/|or) ?kwh|kwh ?(?:/|or) ?kw|billing (?:determinant|unit)",
    "non-RPP kWh": rf"(?=.*{_NON_RPP}).*kwh",
    "non-RPP kW": rf"(?=.*{_NON_RPP}).*kw",
    "customers": r"customers|connections",
    "allocated by kWh": r"^kwh C$|allocat.*\bkwh",
    "kWh": r"kwh",
    "kW": r"\bk(?:w|va)\b",
    "total": r"total|allocat|balance|amount",
    "allocated by non-RPP kWh": _NON_RPP,
    "account": r"\b15\d\d\b",
}
_VOLUMES = {"kWh", "kW", "volume", "non-RPP kWh", "non-RPP kW", "non-RPP volume"}
_WHAT = {
    "earlier_shares": "the shares of the earlier claim",
    "determinants": "the billing determinants",
    "threshold": "the threshold test",
    "allocation": "the allocation by {}",
    "rider_calculation": "the rider calculation",
}
_BASES = ("1590 share", "1595 share", "non-RPP kWh", "kWh")

_PERIOD = re.compile(r"(?:recovery|disposition) period\W*(?:in )?(years?|months?)?\W*", re.I)
_LENGTH = re.compile(r"(\d{1,2}(?:\.\d+)?|one|two|three|four|five)\b ?(years?|months?)?", re.I)
_NUMBER_WORDS = ("one", "two", "three", "four", "five")
_ENDS = re.compile(r"effective to date|sunset date|effective until", re.I)
_THRESHOLD_LINES = {"claim per kWh": re.compile(r"total claim per kwh", re.I), "claim": re.compile("total claim", re.I)}
_HEADING_ROWS = 7
_CAPTION_ROWS = 7


def read_class_tables(rows: list[Row], filing: Filing) -> None:
    """Worksheets of the kinds in `_WHAT`, and of kind `rider_list`."""
    for at, row in enumerate(rows):
        if row.taken or not _CLASS_HEADING.match(row.text):
            continue
        if len(row.cells) == 1 and _RUN_TOGETHER.search(row.text) and is_run_together(rows, at):
            filing.unread.append(f"a table of riders at {row.source}: the text does not keep its columns apart")
        elif bounds := _heading_rows(rows, at):
            top, first = bounds
            head = [
                row for row in rows[top:first] if len(row.cells) > 1 or row.cells[0].left >= rows[at].cells[0].right
            ]
            if not _OURS.search(" ".join(row.text for row in head)):
                continue
            captions = _captions(rows, top)
            if sum(bool(known_class(column.heading)) for column in stacked(head)) > 1:
                read_riders_across(rows, head, first, filing)
            else:
                _read(rows, table_at(rows, head, first, lambda line: line.role == "total"), captions, filing)


def _heading_rows(rows: list[Row], at: int) -> tuple[int, int] | None:
    """The first row of the heading, and the first row of figures."""
    label, top = rows[at].cells[0], at
    while top > max(0, at - _HEADING_ROWS) and _wraps(rows[top - 1], rows[at], label.right):
        top -= 1
    for first in range(at + 1, min(at + _HEADING_ROWS, len(rows))):
        row = rows[first]
        if row.taken or (top == at and first == at + 1 and len(rows[at].cells) < 2 and row.cells[0].left < label.right):
            return None
        if len(row.cells) > 1 and row.cells[0].left < label.right and (has_amount(row) or known_class(row.text)):
            return top, first
        if len(row.cells) > 1 and has_amount(row):
            return top, first
    return None


def _wraps(row: Row, heading: Row, labels_end: float) -> bool:
    same_page = (row.source.page, row.source.sheet) == (heading.source.page, heading.source.sheet)
    is_caption = _PERIOD.search(row.text) or find_date(row.text) or row.text.lower() in _NUMBER_WORDS
    return same_page and not row.taken and row.cells[0].left >= labels_end and not has_amount(row) and not is_caption


def _captions(rows: list[Row], top: int) -> list[Row]:
    """The title and the settings that stand above a table."""
    start = top
    while start > max(0, top - _CAPTION_ROWS) and not rows[start - 1].taken:
        start -= 1
    return [row for row in rows[start:top] if len(row.text) < 150 and row.source.sheet == rows[top].source.sheet]


def _read(rows: list[Row], table: Table, captions: list[Row], filing: Filing) -> None:
    title = " ".join(row.text for row in captions)
    _name_columns(table)
    if not table.lines:
        return
    is_calculation = bool(_CALCULATION.search(title) and set(table.names) & _VOLUMES)
    if is_calculation or _kind(set(table.names), title.lower()):
        join_right_half(table, rows, lambda row: bool(_CLASS_HEADING.match(row.text)))
        _name_columns(table)
    kind = _kind(set(table.names), title.lower())
    if is_calculation and "rider" not in table.names:
        filing.unread.append(f"the rider calculation at {table.rows[0].source}: its riders are cut off")
    elif kind:
        _add_sheet(kind, rows, table, captions, filing)
    elif "rider" in table.names:
        read_riders_down(table, title, filing)


def _add_sheet(kind: str, rows: list[Row], table: Table, captions: list[Row], filing: Filing) -> None:
    sheet = Worksheet(kind, table.rows[0].source, _entries(table))
    if kind == "allocation":
        sheet.words["basis"] = next((name for name in _BASES if name in table.names), "share")
    elif kind == "threshold":
        _read_claim(rows[table.end : table.end + 4], sheet)
    elif kind == "rider_calculation":
        heading = next(column.heading for column in table.columns if column.name == "rider")
        named = [row.text for row in reversed(captions) if "rider" in row.text.lower()]
        sheet.words["topic"] = next(filter(None, map(rider_topic, [heading, *named])), "")
        _read_period(captions, sheet)
    table.add_to(filing, sheet, what := _WHAT[kind].format(sheet.words.get("basis")))
    if lacking := _cut_off(sheet, table.names):
        filing.unread.append(f"{what} at {sheet.source}: {lacking}")


def _name_columns(table: Table) -> None:
    table.name_columns(_COLUMNS)
    for column in table.columns:
        if column.name == "account":
            column.name = "account " + re.findall(_COLUMNS["account"], column.heading)[0]
        elif column.name == "label":
            column.name = ""


def _kind(names: set[str], title: str) -> str | None:
    if "rider" in names:
        return "rider_calculation" if "total" in names and names & _VOLUMES else None
    if any(name.startswith("account") for name in names):
        return "allocation" if names & {*_BASES, "share"} else None
    if names == {"total", "share"} and "regulatory asset" in title:
        return "earlier_shares"
    if names == {"kWh"} and "threshold test" in title:
        return "threshold"
    return "determinants" if {"customers", "kWh"} <= names and "billing determinants" in title else None


def _cut_off(sheet: Worksheet, names: list[str]) -> str | None:
    if sheet.kind == "determinants" and "non-RPP kWh" not in names:
        return "its non-RPP kWh and recovery shares are cut off"
    several = sum(name.startswith("account") for name in names) > 1
    return "its last columns are cut off" if sheet.kind == "allocation" and several and "total" not in names else None


def _entries(table: Table) -> list[Entry]:
    entries = [table.entry(line) for line in table.lines]
    for entry, line in zip(entries, table.lines, strict=True):
        if entry.words["role"] == "line":
            entry.rate_class = line.rate_class
            if line.fields.unit or "customers" in line.fields.label.lower():
                entry.words["unit"] = "$" if "customers" in line.fields.label.lower() else line.fields.unit or ""
            if entry.label.rstrip("0")[-1:].isdigit():  # A clipped label can swallow the figure beside it.
                entry.words.pop(table.names[0], None)
    return entries


def _read_claim(rows: list[Row], sheet: Worksheet) -> None:
    for row in rows:
        name = next((name for name, pattern in _THRESHOLD_LINES.items() if pattern.match(row.text)), None)
        slots = split_row(row).fitted(1) if name else []
        if name and len(slots) == 1 and slots[0].figure:
            sheet.figures[name], row.taken = as_displayed(slots[0].figure), True


def _read_period(captions: list[Row], sheet: Worksheet) -> None:
    """A setting's value stands beside its label, or under it."""
    for at, row in enumerate(captions):
        below = captions[min(at + 1, len(captions) - 1)]
        if _ENDS.search(row.text):
            dated = row if find_date(row.text) else below
            if ends := find_date(dated.text):
                sheet.entries.append(Entry("end date", dated.source, words={"role": "date", "on": ends.isoformat()}))
        if label := _PERIOD.search(row.text):
            holder, start = (row, label.end()) if label.end() < len(row.text) else (below, 0)
            if (length := _LENGTH.match(holder.text, start)) and (unit := length[2] or label[1]):
                word = length[1].lower()
                value = Decimal(_NUMBER_WORDS.index(word) + 1 if word in _NUMBER_WORDS else word)
                figure = Figure(length[1], value, len(word.partition(".")[2]), holder.cell_at(start).source)
                figure.ocr = holder.ocr
                sheet.figures["years" if unit.lower().startswith("year") else "months"] = figure
