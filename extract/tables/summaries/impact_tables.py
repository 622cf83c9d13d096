"""A table of bill impacts in a manager's summary: a row for each class, and columns for its bills and their change."""

import re
from collections.abc import Iterator

from ....model.rate_classes import known_class
from ....model.worksheet import Entry
from ...columns import Headings, whole_heading
from ...fields import split_row
from ...rows import Row
from ..class_rows import entry_of
from .wording import part_of_bill

_COLUMNS = Headings(
    {
        "percent": r"(?:%|percent(?:age)?) ?(?:total )?(?:bill )?(?:impact|change|increase|difference)"
        r"|(?:impact|change|increase|difference) ?\(?%\)?|%",
        "current": r"(?:current|existing)(?: total| monthly)*(?: bill)?(?: \(\$\))?",
        "proposed": r"(?:proposed|applied for|new)(?: total| monthly)*(?: bill)?(?: \(\$\))?",
        "change": r"(?:\$ ?|dollar )?(?:impact|change|increase|difference)(?: ?\(\$\)| \$(?! ?[a-z]))?|\$",
        "kwh": r"\bkwh\b",
        "kw": r"\bkw\b",
    }
)
_CLASS_COLUMN = re.compile(r"(?:rate |customer )?class\b", re.I)
_LEVEL = re.compile(r" ?[-(,@]? ?(?:at )?(\d[\d,]*) ?kwh.*", re.I)  # Residential (800 kWh)
_CAPTION_ROWS = 3


def impact_tables(rows: list[Row]) -> list[Entry]:
    claims: list[Entry] = []
    for at, row in enumerate(rows):
        if row.taken or not _CLASS_COLUMN.match(row.text):
            continue
        heading = whole_heading(rows, at)
        caption = " ".join(each.text for each in [*rows[max(0, at - _CAPTION_ROWS) : at], heading])
        if "bill" in caption.lower():
            claims += _table(heading, rows[at + 1 :], part_of_bill(caption))
    return claims


def _table(heading: Row, below: list[Row], part: str) -> Iterator[Entry]:
    columns = _COLUMNS.find(heading)
    if len(set(columns.names)) < len(columns.names) or not {"change", "percent"} & set(columns.names):
        return
    for at, row in enumerate(below):
        if not known_class(row.text):
            if at >= _CAPTION_ROWS - 1:
                return
            continue
        fields = split_row(row)
        entry = entry_of(fields, columns) if len(fields.fitted(len(columns.names))) >= len(columns.names) - 1 else None
        if entry is None:
            continue
        row.taken = True
        in_label, in_column = _LEVEL.search(entry.label), entry.figures.pop("kwh", None)
        kwh = str(in_column.printed) if in_column else in_label[1].replace(",", "") if in_label else ""
        for name, figure in entry.figures.items():
            figure.percent = figure.percent or name == "percent"
            if name != "kw":
                words = {"kwh": kwh, "part": part}
                yield Entry(f"bill {name}", figure.source, _LEVEL.sub("", entry.label), {"stated": figure}, words)
