"""A table of the province's uniform transmission rates over time, and the percentages by which they moved."""

import re
from decimal import Decimal

from ....model.filing import Filing
from ....model.worksheet import Entry, Worksheet
from ...fields import split_row
from ...rows import Row

_FIRST_ROW = re.compile(r"network\b", re.I)
_SUBJECT = re.compile(r"\b(?:rtsrs?|utrs?)\b|transmission", re.I)
_SERVICE = r"(?: service)?(?: rates?| charges?)?"
_LINES = re.compile(
    rf"(?:(?P<network>network)|(?P<line>line(?: connection)?)|(?P<transformation>transform\w+(?: connection)?)"
    rf"|(?P<connection>(?:total |combined )?(?:line (?:and|&) transformation )?connection(?: combined| total)?))"
    rf"{_SERVICE}(?: \(.*\))?",
    re.I,
)
_CAPTION_ROWS = 4
_PER_KW = (Decimal("0.2"), Decimal(20))
"""Provincial rates are a few dollars a kW. Smaller figures are retail rates by the kWh, and larger ones are costs."""


def read_provincial_rates(rows: list[Row], filing: Filing) -> None:
    """A worksheet of kind `provincial_rates`. Its entries have `rate 0`, `rate 1`... and `change 1`..."""
    for at, row in enumerate(rows):
        if row.taken or not _FIRST_ROW.match(row.text):
            continue
        if not any(_SUBJECT.search(above.text) for above in rows[max(0, at - _CAPTION_ROWS) : at]):
            continue
        read = {each: entry for each in rows[at : at + 4] if not each.taken and (entry := _entry(each))}
        entries = list(read.values())
        alike = len({len(entry.figures) for entry in entries}) == 1
        if row in read and alike and len({entry.label for entry in entries}) == len(entries) > 1:
            filing.worksheets.append(Worksheet("provincial_rates", row.source, entries))
            for each in read:
                each.taken = True


def _entry(row: Row) -> Entry | None:
    fields = split_row(row)
    line = _LINES.fullmatch(fields.label)
    rates = [figure for figure in fields.figures if not figure.percent]
    changes = [figure for figure in fields.figures if figure.percent]
    if len(rates) == 3 and len(changes) == 1 and abs(rates[2].value) < abs(rates[1].value) / 2:
        del rates[2]  # the change in dollars
    if line is None or fields.damaged or not changes or len(rates) != len(changes) + 1:
        return None
    if not any(_PER_KW[0] < rate.value < _PER_KW[1] and rate.places == 2 for rate in rates):
        return None
    figures = {f"rate {at}": rate for at, rate in enumerate(rates)}
    figures |= {f"change {at}": change for at, change in enumerate(changes, 1)}
    return Entry(line.lastgroup or "", row.source, figures=figures)
