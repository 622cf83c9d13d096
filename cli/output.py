"""Print a table as text, CSV or JSON."""

import codecs
import csv
import io
import json
import sys
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from ..model.spreadsheet_text import inert, without_controls
from .options import Format

if TYPE_CHECKING:
    from ..warehouse.query import Table

_LOOKALIKES = {"−": "-", "–": "-", "—": "-", "×": "x", "≤": "<=", "≥": ">=", "→": "->", "’": "'", "“": '"', "”": '"'}


def write_any_text() -> None:
    """Windows redirects output as cp1252, which lacks the minus sign. What has no lookalike is written as an escape."""

    def lookalike(error: UnicodeError) -> tuple[str, int]:
        assert isinstance(error, UnicodeEncodeError)
        lacking = error.object[error.start : error.end]
        return "".join(_LOOKALIKES.get(each) or ascii(each)[1:-1] for each in lacking), error.end

    codecs.register_error("lookalike", lookalike)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="lookalike")


def plain(text: str, keep_lines: bool = False) -> str:
    """Text from a filing, with nothing left in it that a terminal would obey."""
    return without_controls(text if keep_lines else text.replace("\n", " "))


def storable(typed: str) -> str:
    """A command line may hold bytes that are not text, which DuckDB would refuse."""
    return typed.strip().encode(errors="replace").decode()


def number(value: Decimal) -> str:
    """Every digit that matters, without the warehouse's padding: 10.25, 0.0125, 91.90, 800."""
    whole, _, fraction = f"{value:f}".partition(".")
    fraction = fraction.rstrip("0")
    return f"{whole}.{fraction:0<2}" if fraction else whole


def print_table(table: "Table", format: Format) -> None:
    if format is Format.JSON:
        print("[" + ",\n ".join(_json(record) for record in table.records()) + "]")
    elif format is Format.CSV:
        csv.writer(sys.stdout, lineterminator="\n").writerows(
            [_csv(value) for value in row] for row in [table.columns, *table.rows]
        )
    else:
        _print_text(table)


def _text(value: Any) -> str:
    return "" if value is None else number(value) if isinstance(value, Decimal) else plain(str(value))


def _csv(value: Any) -> str:
    return plain(inert(value)) if isinstance(value, str) else _text(value)


def _json(value: Any) -> str:
    """Decimals are written as numbers, digit for digit."""
    if isinstance(value, Decimal):
        return number(value)
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(str(name))}: {_json(part)}" for name, part in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_json, value)) + "]"
    return json.dumps(value, default=str)


def _print_text(table: "Table") -> None:
    cells = [[_text(value) for value in row] for row in [table.columns, *table.rows]]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    numeric = [any(isinstance(row[at], int | float | Decimal) for row in table.rows) for at in range(len(widths))]
    cells.insert(1, ["-" * width for width in widths])
    for row in cells:
        aligned = (
            cell.rjust(width) if right else cell.ljust(width)
            for cell, width, right in zip(row, widths, numeric, strict=True)
        )
        print("  ".join(aligned).rstrip())
