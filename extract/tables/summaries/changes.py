"""The model's summaries of changes: a small table for each class, with a fixed and a volumetric column."""

import re

from ....model.filing import Filing
from ....model.worksheet import Entry, Worksheet
from ...fields import Fields, split_row
from ...rows import Row
from ..class_rows import PAGE_FURNITURE, class_named
from ..factors.amounts import Labels

_FIRST_LINE = re.compile(r"current (?:tariff )?(?:distribution )?rates\b", re.I)
_LIST_TITLE = re.compile(r"(current|proposed) tariff rates? (adder|rider)s$", re.I)
_HEADING = re.compile(r"\bfixed\b.*\bvolumetric\b", re.I)
_HEADING_WORDS = re.compile(r"\b(?:fixed|volumetric)\b|\(\$\).*|\$.*", re.I)  # Large Use ($) $/kW
_SHEET_TITLE = re.compile(r"summary of changes to (?:general|unique|tariff rate (adder|rider)s$)", re.I)
_HEADING_ROWS = 4
_MOST_ROWS = 28

_LINES = Labels(
    {
        "current": _FIRST_LINE.pattern,
        "heading": r"less\b|(?:rate rebalancing|price cap) adj(?:ustments)?(?: [-(\d]|$)|rate rebalancing",
        "embedded": r"total:? rate adders",
        "rebalancing": r"total:? rate rebal",
        "price_cap_total": r"total:? price cap",
        "smart_meter": r"smart meter",
        "low_voltage": r"low voltage",
        "base": r"current base",
        "k_factor": r"k-? ?factor",
        "capital_tax": r"oct\b|(?:ontario )?capital tax",
        "tax": r"pils?\b|federal tax",
        "price_cap": r"gdp-ipi|price cap",
        "applied_base": r"applied for base",
        "applied": r"applied for (?:tariff )?(?:distribution )?rates",
    }
)
_ADJUSTMENTS = {"k_factor", "tax", "capital_tax", "price_cap"}


def read_changes(rows: list[Row], filing: Filing) -> None:
    """A worksheet of kind `changes` for each class. Each entry's `line` says which step of the model it restates."""
    titled = False
    for at, row in enumerate(rows):
        if row.taken or len(row.text) > 100:
            continue
        if title := _SHEET_TITLE.match(row.text):
            titled = not title[1]
        elif titled and _HEADING.match(row.text) and _has_no_labels(rows[at + 1 : at + 1 + _HEADING_ROWS]):
            filing.unread.append(f"a summary of changes, {row.source}: its rows have lost their labels")
        elif _FIRST_LINE.match(row.text) and any(_HEADING.search(each.text) for each in _above(rows, at)):
            if rate_class := _class_above(rows, at):
                filing.worksheets.append(_steps(rows, at, rate_class, filing))
            else:
                filing.unread.append(f"a summary of changes, {row.source}: nothing above it names its class")


def _above(rows: list[Row], at: int) -> list[Row]:
    return rows[max(0, at - _HEADING_ROWS) : at]


def _has_no_labels(rows: list[Row]) -> bool:
    return sum(not fields.label and len(fields.figures) == 2 for fields in map(split_row, rows)) >= 3


def _class_above(rows: list[Row], at: int) -> str | None:
    """A class of any name counts if it stands right above the table."""
    names = [_HEADING_WORDS.sub("", row.text).strip() for row in reversed(_above(rows, at)) if not row.taken]
    known = next(filter(None, map(class_named, names)), None)
    return known or next((name for name in names[:1] if name[:1].isupper() and not PAGE_FURNITURE.match(name)), None)


def _steps(rows: list[Row], start: int, rate_class: str, filing: Filing) -> Worksheet:
    sheet = Worksheet("changes", rows[start].source, words={"whole": "yes"})
    entries: dict[str, Entry] = {}
    for row in rows[start : start + _MOST_ROWS]:
        line, fields = _LINES.of(row), split_row(row)
        if row.taken or (line == "current" and entries) or _HEADING.search(row.text):
            break
        if line == "smart_meter" and _ADJUSTMENTS & entries.keys():
            line = "new_adder"  # The 2009 layout adds it back after the price cap.
        if line in entries:
            break
        row.taken = bool(line or fields.slots)
        if line == "heading" or not fields.slots or PAGE_FURNITURE.match(row.text):
            continue
        if line and (entry := _entry(fields, rate_class)):
            entry.words["line"], entries[line] = line, entry
        else:
            sheet.words["whole"] = "no"
            filing.unread.append(f"a summary of changes, {row.source}: the row cannot be read")
        if line == "applied":
            break
    sheet.entries = list(entries.values())
    return sheet


def _entry(fields: Fields, rate_class: str) -> Entry | None:
    slots = fields.fitted(2)
    if len(slots) != 2 or fields.damaged:
        return None
    figures = {part: slot.figure for part, slot in zip(("fixed", "volumetric"), slots, strict=True) if slot.figure}
    return Entry(fields.label, fields.row.source, rate_class, figures)


def read_rider_summaries(rows: list[Row], filing: Filing) -> None:
    """A worksheet of kind `listing` for each class's adders or riders on one side. Its last entry is their total."""
    rate_class, end = None, -1
    for at, row in enumerate(rows):
        if row.taken or len(row.text) > 60:
            continue
        if (title := _SHEET_TITLE.match(row.text)) and title[1] and _is_garbled(rows[at + 1 : at + _MOST_ROWS]):
            filing.unread.append(f"the summary of {title[1].lower()}s, {row.source}: some rows have lost their labels")
        elif title := _LIST_TITLE.match(row.text):
            rate_class = rate_class if at == end + 1 else _class_above(rows, at)
            if rate_class and (entries := _listed(rows[at + 1 : at + _MOST_ROWS], rate_class)):
                words = {"side": title[1].lower(), "of": title[2].lower()}
                filing.worksheets.append(Worksheet("listing", row.source, entries, words=words))
                end = at + len(entries)
                for each in rows[at : end + 1]:
                    each.taken = True
            else:
                filing.unread.append(f"a summary of {title[2].lower()}s, {row.source}: it cannot be read")


def _is_garbled(rows: list[Row]) -> bool:
    return any(not fields.label and any(figure.value for figure in fields.figures) for fields in map(split_row, rows))


def _listed(rows: list[Row], rate_class: str) -> list[Entry]:
    entries = []
    for row in rows:
        entry = _entry(split_row(row), rate_class)
        if entry is None or not entry.label:
            return []
        entries.append(entry)
        if entry.label.lower().startswith("total"):
            return entries
    return []
