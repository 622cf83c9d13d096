"""The OEB's bill feed: a row of summed rates for each distributor and class."""

import re
from decimal import Decimal

from ....model.accounting import FiledTable, Unread
from ....model.figure import Source
from ....model.filing import Filing
from ....model.tables.feed import BillFeed, FeedEntry
from ...layout.numbers import parse_figure
from ...rows import Row

_SCIENTIFIC = re.compile(r"-?\d+(?:\.\d+)?e-\d\d?", re.I)  # -1E-04


def is_feed(rows: list[Row]) -> bool:
    return bool(rows) and rows[0].text == "BillDataTable"


def read_feed(rows: list[Row], filing: Filing) -> Filing:
    """It is the regulator's file about every distributor, so none of the names in it is its filer."""
    records: list[tuple[Row, dict[str, Row]]] = []
    for row in rows:
        if row.text == "BillDataRow":
            records.append((row, {}))
        elif records and len(row.cells) == 2:
            records[-1][1][row.cells[0].text] = row
    for start, fields in records:
        if entry := _entry(start, fields, filing):
            filing.worksheets.append(BillFeed(source=start.source, entries=[entry]))
    places, figures = frozenset(row.source[:3] for row in rows), sum(len(fields) for _, fields in records)
    table = FiledTable(
        rows[0].source, rows[-1].source, rows[0].text, "bill_feed", figures, places, unread=filing.unread
    )
    filing.tables.append(table)
    return filing


def _entry(start: Row, fields: dict[str, Row], filing: Filing) -> FeedEntry | None:
    def lose(what: str, source: Source, cause: str, figures: int) -> None:
        filing.unread.append(Unread(f"the feed's {what}", source, cause, "bill_feed", figures=figures))

    texts = {tag: row.cells[1].text for tag, row in fields.items()}
    name, rate_class, year = texts.pop("Dist", None), texts.pop("Class", None), texts.get("YEAR", "")
    if not (name and rate_class and year.isdecimal() and 2000 <= int(year) < 2200):
        return lose("row", start.source, "it lacks its Dist, Class or YEAR", len(texts))
    entry = FeedEntry(label=name, source=start.source, rate_class=rate_class)
    for tag, text in texts.items():
        if figure := parse_figure(_without_exponent(text), fields[tag].source):
            entry.tags[tag] = figure
        else:
            lose(tag, fields[tag].source, "it is not a number", 1)
    return entry


def _without_exponent(text: str) -> str:
    return f"{Decimal(text):f}" if _SCIENTIFIC.fullmatch(text) else text
