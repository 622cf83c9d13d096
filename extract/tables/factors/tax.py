"""The tax (PILs) worksheet: a column a year, and after each but the first, its change."""

import re

from ....model.filing import Filing
from ....model.worksheet import Entry, Worksheet
from ...rows import Row
from .amounts import YEAR, Labels, amounts_in, worksheet_rows

_FIRST_LINE = re.compile(r"(?:20\d\d )?regulatory taxable income", re.I)
_NEXT_TITLE = re.compile(r"rate rebalancing adj|pils adjustment to|ontario capital tax", re.I)
_HEADING = re.compile(r"(?:(?:\d{1,4}|adj\w*\.?|change)(?: |$))+", re.I)  # 2006 2008 2008 Adjustment 2
_LABELS = Labels(
    {
        "taxable_income": _FIRST_LINE.pattern,
        "rate": r"(?:20\d\d )?(?:corporate )?(?:income )?tax rate",
        "provision": r"corporate pils|(?:income )?tax provision",
        "tax": r"income tax \(?gross",
        "revenue": r"(?:20\d\d edr )?base revenue req",
        "share": r"grossed[- ]up tax\w* as",
    }
)
_NAMES = {
    "taxable_income": "taxable income",
    "rate": "tax rate",
    "provision": "tax provision",
    "tax": "grossed-up tax",
    "revenue": "base revenue",
    "share": "tax share",
}
_CHANGES = {"tax": "change", "share": "factor"}
_MOST_ROWS = 20
_HEADING_ROWS = 5


def read_tax(rows: list[Row], filing: Filing) -> None:
    """A worksheet of kind `tax`, with an entry a year."""
    for at, row in enumerate(rows):
        if row.taken or not _FIRST_LINE.match(row.text) or not amounts_in(row, 1):
            continue
        heading = " ".join(each.text for each in rows[max(0, at - _HEADING_ROWS) : at] if _HEADING.fullmatch(each.text))
        years, cut_off = _years(heading)
        place = f"the tax worksheet, {row.source}"
        if len(years) < 2:
            filing.unread.append(f"{place}: its columns have no years above them")
            continue
        sheet = Worksheet("tax", row.source, [Entry(year, row.source) for year in years])
        _read_lines(worksheet_rows(rows, at, _MOST_ROWS, _NEXT_TITLE), sheet.entries, cut_off)
        filing.worksheets.append(sheet)
        if cut_off:
            filing.unread.append(f"{place}: the columns after {years[-1]} are cut off")
        if lacking := [name for line, name in _NAMES.items() if line not in sheet.entries[0].figures]:
            filing.unread.append(f"{place}: {', '.join(lacking)} cannot be read")


def _years(heading: str) -> tuple[list[str], bool]:
    """The years whose columns are whole, and whether the page's edge cuts through another."""
    printed = YEAR.findall(heading)
    years = sorted(set(printed))
    if len(years) > 2 and printed.count(years[-1]) < printed.count(years[-2]):
        return years[:-1], True
    return years, any(word.isdigit() and len(word) < 4 for word in heading.split())


def _read_lines(body: list[Row], entries: list[Entry], cut_off: bool) -> None:
    line = None
    for row in body:
        line = _LABELS.of(row) or line  # A label may wrap, and leave its figures to the next row.
        if line is None or line in entries[0].figures:
            continue
        names = (line, _CHANGES[line]) if line in _CHANGES else (line,)
        columns = [(entries[0], line), *((entry, name) for entry in entries[1:] for name in names)]
        figures = amounts_in(row, len(columns) + cut_off)
        if len(figures) == len(columns) or (cut_off and len(figures) == len(columns) + 1):
            for (entry, name), figure in zip(columns, figures, strict=False):
                entry.figures[name] = figure
                if figure.value and figure.source.converted and figure.percent != (line in ("rate", "share")):
                    figure.doubt = "its percent sign is lost or misplaced"
            row.taken = True
        line = None if figures else line
