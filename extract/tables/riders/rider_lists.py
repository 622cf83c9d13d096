"""Tables that list each class's riders, or add them up from their parts."""

import re

from ....model.charges import rider_topic
from ....model.filing import Filing
from ....model.rate_classes import known_class
from ....model.worksheet import Entry, Worksheet
from ...rows import Row
from .layout import Line, Table, doubt_if_clipped, table_at

_NOT_A_NEW_RIDER = re.compile(
    r"current|existing|previous|original|change|differ|impact|total|balance|%|revenue from", re.I
)
_FIXED = re.compile(r"fixed|service charge|per (?:month|customer|connection)", re.I)
_VOLUMETRIC = re.compile(r"variable|volumetric|\bk(?:wh?|va)\b", re.I)
_SUM = re.compile(r"total|net\b|combined", re.I)
_RSVA = re.compile(r"rsva|group [12]", re.I)
_CLASS_SUFFIX = re.compile(r" class$", re.I)


def read_riders_down(table: Table, title: str, filing: Filing) -> None:
    """A row for each class. One rider may fill several columns: per kWh, per kW, fixed."""
    lines = [line for line in table.lines if known_class(line.rate_class)]
    sheets: dict[str, Worksheet] = {}
    for at, column in enumerate(table.columns):
        topic = rider_topic(column.heading) or rider_topic(title)
        if column.name != "rider" or not topic or _NOT_A_NEW_RIDER.search(column.heading):
            continue
        sheet = sheets.setdefault(topic, Worksheet("rider_list", column.source, words={"topic": topic}))
        for line in lines:
            if (figure := line.figures.get(at)) and figure.places >= 2:
                fixed = _FIXED.search(column.heading) or (figure.places == 2 and not _VOLUMETRIC.search(column.heading))
                doubt_if_clipped(figure, part := "fixed" if fixed else "volumetric")
                sheet.entries.append(Entry(line.fields.label, figure.source, line.rate_class, {part: figure}))
    _add(table, list(sheets.values()), filing)


def read_riders_across(rows: list[Row], head: list[Row], first: int, filing: Filing) -> None:
    """A column for each class. A row without a label, or called a total, is the sum of the rows above it."""
    table = table_at(rows, head, first, lambda line: not _is_rider(line))
    sheets, parts = [], []
    for line in table.lines:
        if _is_rider(line):
            parts.append(line)
        elif parts and _is_sum(line):
            sheets.append(_listed(table, line, parts))
            parts = []
    sheets += [_listed(table, line, []) for line in parts]
    _add(table, [sheet for sheet in sheets if sheet.words["topic"]], filing)


def _is_sum(line: Line) -> bool:
    return not line.fields.label or bool(_SUM.match(line.fields.label))


def _is_rider(line: Line) -> bool:
    label = line.fields.label
    return (
        not _is_sum(line) and ("rider" in label.lower() or bool(_topic(label))) and not _NOT_A_NEW_RIDER.search(label)
    )


def _topic(label: str) -> str:
    return rider_topic(label) or ("deferral" if _RSVA.search(label) else "")


def _listed(table: Table, line: Line, parts: list[Line]) -> Worksheet:
    topics = {_topic(each.fields.label) for each in parts or [line]}
    topic = topics.pop() if len(topics) == 1 else "sum"
    sheet = Worksheet("rider_list", line.fields.row.source, words={"topic": topic})
    for at, column in enumerate(table.columns):
        if known_class(column.heading) and (figure := line.figures.get(at)) and figure.places != 1:
            if not figure.places and figure.value:
                continue  # whole dollars: a balance, not a rider
            name = _CLASS_SUFFIX.sub("", column.heading)
            doubt_if_clipped(figure, kind := "fixed" if figure.places == 2 else "volumetric")
            entry = Entry(name, figure.source, name, {kind: figure})
            for number, part in enumerate(parts, 1):
                if at in part.figures:
                    entry.words[f"part {number}"] = part.fields.label
                if amount := part.figures.get(at):
                    doubt_if_clipped(amount, kind)
                    entry.figures[f"part {number}"] = amount
            sheet.entries.append(entry)
    return sheet


def _add(table: Table, sheets: list[Worksheet], filing: Filing) -> None:
    if sheets := [sheet for sheet in sheets if sheet.entries]:
        filing.worksheets += sheets
        for row in table.rows:
            row.taken = True
        if smudged := next((line for line in table.lines if None in line.figures.values()), None):
            filing.unread.append(f"a table of riders: figures cannot be read at {smudged.fields.row.source}")
