"""The rate model's sheets that move retail transmission rates by a uniform percentage."""

import re

from ...model.charges import charge_key
from ...model.figure import Figure
from ...model.filing import Filing
from ...model.worksheet import Worksheet
from ..columns import Columns, Headings
from ..fields import split_row
from ..rows import Row
from .class_rows import class_heading, entry_of

_HEADINGS = Headings(
    {"current": r"current amount", "percent": r"% adjustment", "adjustment": r"\$ adjustment", "final": r"final amount"}
)
_UNIFORM = re.compile(r"uniform percentage", re.I)
_FIELD_NAMES = re.compile(
    r"rate description ?|vol metric ?|current amount ?|[%$] adjustment ?|final amount ?|applied to class ?", re.I
)
_ANSWERED = re.compile(r"(?:rate class )?(?!applied to)(.{4,}?) (?:applied to class )?(?:yes|no)", re.I)  # Farms Yes
_LONGEST_GAP = 12


def read_transmission(rows: list[Row], filing: Filing) -> None:
    """Worksheets of kind `transmission`: one for network rates and one for connection rates."""
    sheet: Worksheet | None = None
    uniform: Figure | None = None
    columns = Columns([], [])
    rate_class, applies, last_seen = None, None, -_LONGEST_GAP - 1
    awaited = False
    for at, row in enumerate(rows):
        if row.taken or len(row.text) > 240:
            continue
        if _UNIFORM.match(row.text):
            figures = split_row(row).figures or [
                figure for below in rows[at + 1 : at + 2] for figure in split_row(below).figures
            ]
            sheet, uniform, rate_class, last_seen = None, figures[0] if len(figures) == 1 else None, None, at
            continue
        is_heading = "current amount" in row.text.lower()
        if at - last_seen > _LONGEST_GAP and not is_heading:
            continue
        if is_heading:
            last_seen = at
            if len((found := _HEADINGS.find(row)).names) > len(columns.names):
                columns = found
        fields = split_row(_without_field_names(row))
        key = charge_key(fields.label)
        if name := class_heading(rows, at) or _answered_class(rows, at):
            # A name without its Yes or No has strayed from elsewhere if the class before it has had no row yet.
            if fields.answer is not None or not awaited:
                rate_class, applies, last_seen = name, "no" if fields.answer is False else "yes", at
                awaited = fields.answer is True
        elif key in ("network", "connection") and len(fields.slots) > 2 and rate_class and columns.names:
            entry = entry_of(fields, columns)
            if entry is None:
                filing.unread.append(f"a transmission rate, {row.source}: the row's figures do not fit its columns")
                continue
            if sheet is None or sheet.words["charge"] != key:
                figures = {"percent": uniform} if uniform and sheet is None else {}
                sheet = Worksheet("transmission", row.source, figures=figures, words={"charge": key})
                filing.worksheets.append(sheet)
            entry.rate_class, entry.words["applies"] = rate_class, applies or "yes"
            sheet.entries.append(entry)
            row.taken, last_seen, awaited = True, at, False


def _answered_class(rows: list[Row], at: int) -> str | None:
    """A class of any name, known by the Yes or No that the sheet puts beside it."""
    found = _ANSWERED.fullmatch(rows[at].text)
    announced = found and "rate class" in f"{rows[at - 1].text} {rows[at].text}".lower()
    return found[1] if found and announced else None


def _without_field_names(row: Row) -> Row:
    """A converter may fold the headings into the row below them: "Current Amount 0.004400"."""
    cells = [cell._replace(text=text) for cell in row.cells if (text := _FIELD_NAMES.sub("", cell.text).strip())]
    return Row(cells, row.source, row.grid, row.ocr)
