"""The steps of the second-generation rate model, from current rates to final ones, in the 2009 and 2010 layouts."""

import re

from ...model.figure import Figure
from ...model.filing import Filing
from ...model.worksheet import Entry, Worksheet
from ..columns import Columns, Headings, whole_heading
from ..fields import split_row
from ..numbers import NUMBER, figure_in
from ..rows import Row
from .class_rows import class_entries, entry_of

_FACTOR_SPELLINGS = {
    "k_factor": r"k-? ?factor",
    "capital_tax": r"\boct\b|capital tax",
    "tax": r"\bpils?\b|federal tax",
    "price_cap": r"gdp-ipi|price cap(?!e)",
}
_FACTORS = re.compile("|".join(f"(?P<{name}>{spelling})" for name, spelling in _FACTOR_SPELLINGS.items()), re.I)
_HEADINGS = Headings(
    {
        "current_base": r"current base(?: rates?)?",
        "low_voltage": r"(?:current )?low voltage",
        "current": r"current rates?",
        "smart_meter": r"smart meters?",
        "rebalanced": r"rate rebal\w*(?: base)?",
        "capped": r"after price cape?(?: base)?",
        "final": r"final base",
        "base": r"base rate",
        "percent": r"% adjustment",
        "adjustment": r"adj\w* to base",
    }
    | _FACTOR_SPELLINGS
)
# A step is known by the column that holds its result.
_STEPS = {
    "current_base": "base",
    "adjustment": "adjustment",
    "rebalanced": "rebalanced",
    "capped": "capped",
    "final": "final",
}

_HEADING_ROW = re.compile(r"(?:rate )?class metric\b", re.I)
_PART_TITLE = re.compile(
    r"(?:monthly )?service charge|volumetric distribution charge|distribution volumetric rate", re.I
)
_LOW_VOLTAGE_SHEET = re.compile(r"\b2006\b|cumulative", re.I)
_SHEET_START = re.compile(r"(?:rate rebalancing|price cap) adjustment\b", re.I)
_UNIFORM = {
    "fixed": re.compile(rf"uniform service charge percent ?({NUMBER})?", re.I),
    "volumetric": re.compile(rf"uniform volumetric charge percent ?({NUMBER})?", re.I),
}
_LEADING_NUMBER = re.compile(rf"({NUMBER})")
_LOOK_BACK = 14


def read_model_steps(rows: list[Row], filing: Filing) -> None:
    """Worksheets of kind `step`, one for the fixed charges and one for the volumetric rates of each step."""
    last: Worksheet | None = None
    last_end, unread = 0, len(filing.unread)
    for at, row in enumerate(rows):
        if row.taken or not _HEADING_ROW.match(row.text) or _LOW_VOLTAGE_SHEET.search(row.text):
            continue
        columns = _columns(rows, at)
        if len(columns.names) < 2:
            continue
        entries, end = class_entries(rows, at, columns, filing, "a step of the rate model")
        if not entries:
            continue
        for title in rows[max(0, at - 3) : at]:  # Left untaken, it would look like a tariff's label without a price.
            title.taken = title.taken or bool(_PART_TITLE.fullmatch(title.text))
        names = columns.names
        if not _STEPS.keys() & names:
            names = names + _continued_sideways(rows, end, entries)
        sheet = Worksheet("step", row.source, entries, words={"part": _part(entries)})
        sheet.words["step"] = next((_STEPS[name] for name in names if name in _STEPS), "rebalanced")
        if len(set(names)) < len(names):
            filing.unread.append(f"a step of the rate model, {row.source}: two of its columns have the same heading")
            continue
        if sheet.words["step"] == "adjustment" and not _name_factor(
            sheet, rows[max(last_end, at - 3 * _LOOK_BACK) : at], last
        ):
            filing.unread.append(f"an adjustment to rates, {row.source}: nothing above it says which factor it applies")
            continue
        filing.worksheets.append(sheet)
        last, last_end = sheet, end
    if last and len(filing.unread) > unread:
        # The model may hold an adjustment of a kind that we do not know, which no check may then assume away.
        filing.worksheets.append(Worksheet("unread_step", last.source))


def _columns(rows: list[Row], at: int) -> Columns:
    """Plain text keeps no positions by which to rejoin wrapped headings, but the model's columns keep their order."""
    columns = _HEADINGS.find(whole_heading(rows, at))
    first = next((fields for fields in map(split_row, rows[at + 1 : at + 4]) if fields.slots), None)
    if first is None or len(first.fitted(len(columns.names))) <= len(columns.names) or "adjustment" in columns.names:
        return columns
    around = [
        row for row in rows[max(0, at - 1) : at + 2] if row is not first.row and not _PART_TITLE.fullmatch(row.text)
    ]
    names = list(dict.fromkeys(name for row in around for name in _HEADINGS.find(row).names))
    names.sort(key=lambda name: (name in _STEPS, name not in ("base", "current")))
    fits = len(names) == len(first.slots) and sum(name in _STEPS for name in names) == 1
    return Columns(names, [(slot.left, slot.right) for slot in first.slots]) if fits else columns


def _part(entries: list[Entry]) -> str:
    per_volume = sum(entry.words.get("unit", "$") != "$" for entry in entries)
    return "volumetric" if 2 * per_volume > len(entries) else "fixed"


def _continued_sideways(rows: list[Row], at: int, entries: list[Entry]) -> list[str]:
    """Add the columns of a table too wide for its page, which follow without their labels."""
    columns = _HEADINGS.find(rows[at]) if at < len(rows) else Columns([], [])
    body = [split_row(row) for row in rows[at + 1 : at + 1 + len(entries)]]
    rest = [
        entry_of(fields, columns) for fields in body if not fields.label and len(fields.slots) == len(columns.names)
    ]
    if not columns.names or len(rest) != len(entries):
        return []
    for entry, more in zip(entries, rest, strict=True):
        entry.figures |= more.figures if more else {}
    for row in rows[at : at + 1 + len(entries)]:
        row.taken = True
    return columns.names


def _name_factor(sheet: Worksheet, above: list[Row], last: Worksheet | None) -> bool:
    """Find which factor an adjustment table applies, and at what percentage, in the rows above it."""
    start = max((at for at, row in enumerate(above) if _SHEET_START.match(row.text)), default=None)
    if start is None and last and last.words.get("part") == "fixed" != sheet.words["part"] and "factor" in last.words:
        sheet.words["factor"], sheet.figures = last.words["factor"], last.figures
        return True
    head = above[start:] if start is not None else above[-_LOOK_BACK:]
    named = next((found for row in head if (found := _FACTORS.search(row.text))), None)
    if named is None:
        return False
    sheet.words["factor"] = named.lastgroup or ""
    sheet.figures = {part: figure for part, pattern in _UNIFORM.items() if (figure := _uniform(head, pattern))}
    return True


def _uniform(rows: list[Row], pattern: re.Pattern[str]) -> Figure | None:
    for row, following in zip(rows, [*rows[1:], None], strict=True):
        if found := pattern.search(row.text):
            if found[1]:
                return figure_in(row, *found.span(1))
            if following and (below := _LEADING_NUMBER.match(following.text)):
                return figure_in(following, *below.span(1))
    return None
