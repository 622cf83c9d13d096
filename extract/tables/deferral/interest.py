"""The prescribed interest rates, month by month, at which the workform projects interest."""

import calendar
import re
from datetime import date

from ....model.dates import DATE, find_date
from ....model.tables.deferral import InterestMonth, PrescribedInterest
from ....model.words import remembered
from ...layout.fit import Fit
from ...layout.kinds import Kind, Rows
from ...layout.lines import Line
from ...layout.numbers import as_displayed

# Saturday, January 31, 2009 | ####### | Effective Rate
_PERIOD = re.compile(rf"(?P<month>{DATE}|#{{3,}})|effective rate", re.I)


@remembered
def _has_period(text: str) -> bool:
    return bool(_PERIOD.search(text))


def _key(line: Line) -> bool | None:
    return (_has_period(line.row.text[:40]) and any(2 < e.places < 6 and e.value < 9 for e in line.figures)) or None


def _build(fit: Fit) -> str | None:
    """A sheet for each period. Periods stand side by side, or one under another."""
    sheets: list[PrescribedInterest] = []
    unfinished: dict[float, PrescribedInterest] = {}
    for line in fit.table.lines:
        labels = list(_PERIOD.finditer(line.row.text))
        edges = [line.row.span(*label.span())[0] for label in labels]
        free = dict(unfinished)
        if unlabelled := [slot for slot in line.slots if slot.figure and slot.left < min(edges, default=float("inf"))]:
            fit.lose(line.source, "figures stand beside no month", len(unlabelled))
        for label, left, right in zip(labels, edges, [*edges[1:], float("inf")], strict=False):
            figures = [as_displayed(slot.figure) for slot in line.slots if slot.figure and left <= slot.left < right]
            # The interest has the most decimals, and the workform prints both without their sign.
            figures = sorted((each for each in figures if each.places), key=lambda each: each.places)
            if len(figures) > 1 + bool(label["month"]) and figures[-1].places > figures[-2].places:
                yearly = [each for each in figures if abs(each.value - 12 * figures[-1].value) < each.value / 8]
                figures = [*yearly, figures[-1]]
            if len(figures) != 1 + bool(label["month"]):
                fit.lose(line.source, "the row's figures do not fit its columns", len(figures))
                continue
            place = min(free, key=lambda other: abs(other - left), default=left)
            if free.pop(place, None) is None:
                sheets.append(unfinished.setdefault(place, PrescribedInterest(source=line.source)))
            for figure in figures:
                figure.percent = True
            if label["month"]:
                month = InterestMonth(label=label["month"], source=line.source, rate=figures[0], interest=figures[1])
                unfinished[place].entries.append(month)
            else:
                unfinished.pop(place).interest = figures[0]
    for sheet in (sheet for sheet in sheets if sheet.entries):
        _date_months(sheet.entries)
        fit.add(sheet)
    return None if fit.sheets else "its rows are not a rate and its interest"


def _date_months(entries: list[InterestMonth]) -> None:
    """A date too wide for its cell prints as ####. Its month is counted from its neighbours, if they agree."""
    dates = {at: day for at, entry in enumerate(entries) if (day := find_date(entry.label))}
    for at, entry in enumerate(entries):
        near = [*[other for other in dates if other <= at][-1:], *[other for other in dates if other >= at][:1]]
        counts = {dates[other].year * 12 + dates[other].month - 1 + at - other for other in near}
        if len(counts) == 1:
            year, month = divmod(counts.pop(), 12)
            entry.label = f"{calendar.month_name[month + 1]} {year}"
            entry.month = date(year, month + 1, calendar.monthrange(year, month + 1)[1])


PRESCRIBED_INTEREST = Kind(
    "prescribed_interest", "the prescribed interest rates", Rows(_key, least=3, strays=1), _build, least=0
)
