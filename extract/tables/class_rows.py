"""Rows that name a rate class: as a heading, or as the label of a row of figures."""

import re

from ...model.filing import Filing
from ...model.rate_classes import known_class
from ...model.worksheet import Entry
from ..columns import Columns
from ..fields import Fields, split_row
from ..rows import Row

PAGE_FURNITURE = re.compile(
    r"(?:page )?\d+(?: of \d+)?$|page \d+|name of ldc|file number|effective date|EB-\d{4}-\d{4}$|filed:|exhibit \d",
    re.I,
)
_CLASS_FIELD = re.compile(r"^(?:rate class|customer (?:class|type)):? ?", re.I)
_CLASS_SUFFIX = re.compile(r"(?: (?:service )?classification| class| applied to class.*| yes| no|[ *:])+$", re.I)
_SENTENCE = re.compile(
    r"\b(?:is|are|was|will|shall|has|have|the|this|charges?|rates?|riders?|bills?)\b|[.,;]$|\d\.\d", re.I
)
_TEMPLATE_ROW = re.compile(r"rate class \d+|^(?:sub-?)?total", re.I)
_METRIC = re.compile(r"per year|\d days?\b", re.I)  # Customer - 12 per year
_STRAY_ROWS = 2


def class_named(text: str) -> str | None:
    """The class that a heading names: "Rate Class Large Use" gives "Large Use"."""
    if len(text) > 120 or not _could_name_class(text):
        return None
    name = _CLASS_SUFFIX.sub("", _CLASS_FIELD.sub("", text))
    if not name or _SENTENCE.search(name):
        return None
    announced = text.lower().rstrip("* ").endswith("service classification")
    return name if announced or known_class(name) else None


def _could_name_class(text: str) -> bool:
    """Most rows are prose or figures, and are passed over here."""
    lowered = text.lower()
    return bool(known_class(text[:60]) or lowered.startswith(("rate class", "customer")) or "classification" in lowered)


def class_heading(rows: list[Row], at: int) -> str | None:
    """As `class_named`, and also a class of any name that the model announces with "Rate Class"."""
    text = rows[at].text
    if name := class_named(text):
        return name
    announced = text.lower().startswith("rate class ") or (at > 0 and rows[at - 1].text.lower() == "rate class")
    following = rows[at + 1].text.lower() if announced and at + 1 < len(rows) else ""
    if following.startswith("rate description") and not text.lower().startswith("rate description"):
        return _CLASS_SUFFIX.sub("", _CLASS_FIELD.sub("", text)) or None
    return None


def class_entries(
    rows: list[Row], heading: int, columns: Columns, filing: Filing, what: str
) -> tuple[list[Entry], int]:
    """The rows under a heading that give figures for a class, and the index of the row after the last."""
    body: list[Fields] = []
    end = at = heading + 1
    strays = 0
    while at < len(rows) and strays <= _STRAY_ROWS and not rows[at].taken:
        fields = split_row(rows[at])
        at += 1
        if fields.slots and _is_class_row(fields, columns):
            body.append(fields)
            end, strays = at, 0
        elif fields.row.text == rows[heading].text or PAGE_FURNITURE.match(fields.row.text):
            continue
        elif not body and not fields.slots and (at == heading + 2 or _is_indented(fields.row, rows[heading])):
            continue  # the rest of a wrapped heading
        elif not fields.slots and len(fields.row.text) > 12 and not known_class(fields.label):
            break
        else:
            strays += 1
    columns.learn(body)
    entries = []
    for fields in body:
        if entry := entry_of(fields, columns):
            entries.append(entry)
        else:
            entries += _unstacked(fields, columns) or _unread(fields, filing, what)
    for row in rows[heading:end]:
        row.taken = True
    return entries, end


def _is_indented(row: Row, heading: Row) -> bool:
    return row.cells[0].left >= heading.cells[0].right


def entry_of(fields: Fields, columns: Columns) -> Entry | None:
    slots = columns.align(fields)
    if slots is None or len(fields.label) > 160:
        return None
    entry = Entry(fields.label, fields.row.source, fields.label or None)
    entry.figures = {name: slot.figure for name, slot in slots.items() if slot.figure is not None}
    for figure in entry.figures.values():
        figure.suspect = fields.damaged or len(slots) < len(columns.names)
    if fields.answer is not None:
        entry.words["applies"] = "yes" if fields.answer else "no"
    if fields.unit:
        entry.words["unit"] = fields.unit
    return entry


def _is_class_row(fields: Fields, columns: Columns) -> bool:
    if _TEMPLATE_ROW.search(fields.label) or PAGE_FURNITURE.match(fields.row.text):
        return False
    complete = len(fields.slots) >= len(columns.names) and (fields.unit or _METRIC.search(fields.row.text))
    return bool(known_class(fields.label) or (complete and sum(map(str.isalpha, fields.label)) > 3))


def _unstacked(fields: Fields, columns: Columns) -> list[Entry]:
    """Several classes that a converter has run into one row, each cell holding all their figures."""
    words = fields.label.split()
    starts = [at for at, word in enumerate(words) if word[0].isupper() and known_class(" ".join(words[at : at + 6]))]
    starts = [at for at in starts if at - 1 not in starts]
    count = len(starts)
    if count < 2 or len(fields.row.cells) < 3 or len(fields.figures) != count * len(columns.names):
        return []
    entries = []
    for index, (start, end) in enumerate(zip(starts, [*starts[1:], len(words)], strict=True)):
        name = " ".join(words[start:end])
        figures = dict(zip(columns.names, fields.figures[index::count], strict=True))
        for figure in figures.values():
            figure.suspect = True
        entries.append(Entry(name, fields.row.source, name, figures))
    return entries


def _unread(fields: Fields, filing: Filing, what: str) -> list[Entry]:
    filing.unread.append(f"{what}, {fields.row.source}: the row's figures do not fit its columns")
    return []
