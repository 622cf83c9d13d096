"""The OEB's bill feed: a row of summed rates for each distributor and class."""

import re
from decimal import Decimal

from ...model.filing import Filing
from ...model.worksheet import Entry, Worksheet
from ..numbers import parse_figure
from ..rows import Row

_SCIENTIFIC = re.compile(r"-?\d+(?:\.\d+)?e-\d\d?", re.I)  # -1E-04


def read_feed(rows: list[Row], filing: Filing) -> None:
    if not rows or rows[0].text != "BillDataTable":
        return
    records: list[tuple[Row, dict[str, Row]]] = []
    for row in rows:
        row.taken = True
        if row.text == "BillDataRow":
            records.append((row, {}))
        elif records and len(row.cells) == 2:
            records[-1][1][row.cells[0].text] = row
    # It is the regulator's file about every distributor, so none of the names in it is its filer.
    filing.ldc = filing.docket = filing.licence = None
    for start, fields in records:
        if entry := _entry(start, fields, filing):
            filing.worksheets.append(Worksheet("bill_feed", start.source, [entry]))


def _entry(start: Row, fields: dict[str, Row], filing: Filing) -> Entry | None:
    texts = {tag: row.cells[1].text for tag, row in fields.items()}
    name, rate_class, year = texts.pop("Dist", None), texts.pop("Class", None), texts.get("YEAR", "")
    if not (name and rate_class and year.isdecimal() and 2000 <= int(year) < 2200):
        filing.unread.append(f"the feed's row at {start.source}: it lacks its Dist, Class or YEAR")
        return None
    entry = Entry(name, start.source, rate_class)
    for tag, text in texts.items():
        if figure := parse_figure(_without_exponent(text), fields[tag].source):
            entry.figures[tag] = figure
        else:
            filing.unread.append(f"the feed's {tag} at {fields[tag].source}: it is not a number")
    return entry


def _without_exponent(text: str) -> str:
    return f"{Decimal(text):f}" if _SCIENTIFIC.fullmatch(text) else text


RECOGNISERS = (read_feed,)
