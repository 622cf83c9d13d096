"""The prescribed interest rates, month by month, at which the workform projects interest."""

import calendar
import re

from ....model.dates import DATE, find_date
from ....model.filing import Filing
from ....model.worksheet import Entry, Worksheet
from ...numbers import figure_in
from ...rows import Row
from .layout import as_displayed

_HEADING = re.compile(r"month (?:prescribed|rate interest)", re.I)
_RATE = r"\d+\.\d+%?"
# Saturday, January 31, 2009 2.45 0.2081 | ####### 0.55 0.0452 | Effective Rate 1.1307
_PERIOD = re.compile(rf"(?:(?P<month>{DATE}|#{{3,}}) (?P<rate>{_RATE})|effective rate) (?P<interest>{_RATE})", re.I)
_WRAPPED_ROWS = 2


def read_prescribed_interest(rows: list[Row], filing: Filing) -> None:
    """A worksheet of kind `prescribed_interest` for each period. Periods stand side by side, or one under another."""
    for at, row in enumerate(rows):
        if not row.taken and _HEADING.match(row.text):
            for sheet in _periods(rows, at):
                _count_days(sheet.entries)
                filing.worksheets.append(sheet)


def _periods(rows: list[Row], heading: int) -> list[Worksheet]:
    sheets: list[Worksheet] = []
    unfinished: dict[float, Worksheet] = {}
    end = heading
    for at in range(heading + 1, len(rows)):
        row = rows[at]
        if at - max(end, heading + 1) > _WRAPPED_ROWS:
            break
        free = dict(unfinished)
        for found in _PERIOD.finditer(row.text):
            edge = row.span(*found.span("interest"))[1]
            place = min(free, key=lambda other: abs(other - edge), default=edge)
            if free.pop(place, None) is None:
                sheets.append(unfinished.setdefault(place, Worksheet("prescribed_interest", row.source)))
            if not _add(unfinished[place], row, found):
                del unfinished[place]
            end = at + 1
    for row in rows[heading:end]:
        row.taken = True
    return [sheet for sheet in sheets if sheet.entries]


def _add(sheet: Worksheet, row: Row, found: re.Match[str]) -> bool:
    """Add a month, or the effective rate. Says whether the period goes on."""
    names = ("rate", "interest") if found["month"] else ("interest",)
    figures = {name: as_displayed(figure) for name in names if (figure := figure_in(row, *found.span(name)))}
    for figure in figures.values():
        figure.percent = True  # The workform prints them without the sign.
    if found["month"]:
        sheet.entries.append(Entry(found["month"], row.source, figures=figures))
    else:
        sheet.figures |= figures
    return bool(found["month"])


def _count_days(entries: list[Entry]) -> None:
    """A date too wide for its cell prints as ####, so each month is counted from the first that can be read."""
    dates = [find_date(entry.label) for entry in entries]
    first = next((day.year * 12 + day.month - 1 - at for at, day in enumerate(dates) if day), None)
    for at, (entry, day) in enumerate(zip(entries, dates, strict=True)):
        if first is not None:
            year, month = (day.year, day.month - 1) if day else divmod(first + at, 12)
            entry.label = f"{calendar.month_name[month + 1]} {year}"
            entry.words = {"days": str(calendar.monthrange(year, month + 1)[1]), "year": str(year)}
