"""Write plain tables as a workbook, with frozen headings and filters. No cell is ever written as a formula."""

import io
import re
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from datetime import UTC, datetime
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Literal, NamedTuple

from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from ..model.spreadsheet_text import looks_like_formula
from ..warehouse.sheets import CELL_TEXT, sheetfuls, streamed_workbook
from ..warehouse.store.files import plain_errors

_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_CREATED = datetime(2000, 1, 1, tzinfo=UTC)
"""In place of the time of writing, so that the same tables give the same bytes."""

_STYLES = {
    "heading": {"bold": True, "font_color": "#FFFFFF", "bg_color": "#1D3557", "text_wrap": True},
    "text": {},
    "prose": {"text_wrap": True},
    # Stays text even when a reader edits the cell.
    "quoted": {"quote_prefix": True, "text_wrap": True},
    "count": {"num_format": "0"},
    "dollars": {"num_format": "#,##0.00"},
    "figure": {"num_format": "#,##0.00########"},
}

Value = str | Decimal | int | None


class Column(NamedTuple):
    heading: str
    width: int
    kind: Literal["text", "prose", "count", "dollars", "figure"] = "text"
    """The last three are numbers, which may be given as their digits."""


class Sheet(NamedTuple):
    name: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Value]]


def workbook(tables: Sequence[Sheet]) -> bytes:
    """A table too long for a sheet goes on over further ones."""
    content = io.BytesIO()
    with plain_errors(Path(tempfile.gettempdir())), streamed_workbook(content) as book:
        book.set_properties({"created": _CREATED})
        styles = {name: book.add_format({"valign": "top", **style}) for name, style in _STYLES.items()}
        for table in tables:
            for name, rows in sheetfuls(table.name, table.rows):
                _fill(book.add_worksheet(name), table.columns, rows, styles)
    return content.getvalue()


def _fill(
    sheet: Worksheet, columns: Sequence[Column], rows: Iterable[Sequence[Value]], styles: Mapping[str, Format]
) -> None:
    @cache
    def dressed(text: str, kind: str) -> tuple[str, Format]:
        """Text repeats down a column, so each is cleaned once."""
        return _UNPRINTABLE.sub(" ", text[:CELL_TEXT]), styles["quoted" if looks_like_formula(text) else kind]

    for at, column in enumerate(columns):
        sheet.set_column(at, at, column.width)
        sheet.write_string(0, at, *dressed(column.heading, "heading"))
    kinds = [column.kind for column in columns]
    line = 0
    for line, row in enumerate(rows, 1):
        for at, (kind, value) in enumerate(zip(kinds, row, strict=True)):
            if value is None or value == "":
                continue
            if kind in ("text", "prose"):
                sheet.write_string(line, at, *dressed(str(value), kind))
            else:
                # XlsxWriter prints a Decimal's own digits, where a float might gain a stray one.
                sheet.write_number(line, at, Decimal(value), styles[kind])  # pyright: ignore[reportArgumentType]
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, line, len(columns) - 1)
