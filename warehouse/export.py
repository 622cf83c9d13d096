"""Write views to files, a batch of rows at a time."""

import csv
import os
import shutil
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date, datetime
from decimal import Decimal
from difflib import get_close_matches
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any

import pyarrow.parquet as pq

from ..model.errors import RatecheckError
from ..model.spreadsheet_text import inert, looks_like_formula
from .connection import Database, reading
from .query import fetch, statement, users_errors
from .sheets import CELL_TEXT, sheetfuls, streamed_workbook
from .store.files import plain_errors

MAIN_VIEWS = ("documents", "rates", "bills", "comparisons", "findings")
FORMATS = ("parquet", "csv", "xlsx")

_BATCH = 20_000


def export_files(
    warehouse: Path, out: Path, views: Sequence[str] = (), formats: Sequence[str] = (), query: str | None = None
) -> list[Path]:
    if unknown := [format for format in formats if format not in FORMATS]:
        raise RatecheckError(f"cannot export as {unknown[0]!r}. Choose from {', '.join(FORMATS)}")
    written: list[Path] = []
    with reading(warehouse) as db:
        queries = {view: _whole(db, view) for view in views or (() if query is not None else MAIN_VIEWS)}
        queries |= {} if query is None else {"query": query}
        for format in dict.fromkeys(formats or FORMATS):
            groups = {"ratecheck": queries} if format == "xlsx" else {name: {name: queries[name]} for name in queries}
            for name, group in groups.items():
                written.append(out / f"{name}.{format}")
                with _replacing(written[-1]) as part:
                    _WRITERS[format](db, group, part)
    return written


def _whole(db: Database, view: str) -> str:
    known = [name for (name,) in fetch(db, statement("catalogue/views")).rows]
    if view not in known:
        near = get_close_matches(view, known, n=1)
        advice = f"Did you mean {near[0]}?" if near else f"Choose from {', '.join(known)}"
        raise RatecheckError(f"there is no view {view!r}. {advice}")
    columns = [row[0] for row in fetch(db, f'DESCRIBE "{view}"').rows]
    order = [name for name in ("document_id", "bill", "side", "worksheet", "position", "finding_id") if name in columns]
    if "row_number" in columns:
        return f'SELECT * FROM "{view}" ORDER BY document_id, table_number, row_number, column_number'
    return f'SELECT * FROM "{view}" ORDER BY {", ".join(order) if "position" in order else "ALL"}'


@contextmanager
def _replacing(file: Path) -> Iterator[Path]:
    """An export that fails leaves the earlier file as it was."""
    part = file.with_name(f".{os.getpid()}.{file.name}")
    with plain_errors(file):
        file.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield part
            part.replace(file)
        finally:
            part.unlink(missing_ok=True)


def _rows(db: Database, query: str) -> Iterator[Sequence[Any]]:
    """The names of the columns, then each row."""
    with users_errors(db, query):
        result = db.execute(query)
        yield [column[0] for column in result.description]
        while rows := result.fetchmany(_BATCH):
            yield from rows


def _write_parquet(db: Database, queries: Mapping[str, str], file: Path) -> None:
    [query] = queries.values()
    with users_errors(db, query):
        batches = db.sql(query).to_arrow_reader(_BATCH)
        with pq.ParquetWriter(file, batches.schema, compression="zstd") as writer:
            for batch in batches:
                writer.write_batch(batch)


def _write_csv(db: Database, queries: Mapping[str, str], file: Path) -> None:
    """Excel takes a file for UTF-8 only if it has a byte-order mark. Plain ASCII needs none."""
    [query] = queries.values()
    with TemporaryFile("w+", encoding="utf-8", newline="", dir=file.parent) as text:
        csv.writer(text).writerows(map(_csv_cell, row) for row in _rows(db, query))
        text.seek(0)
        is_ascii = all(map(str.isascii, text))
        text.seek(0)
        with file.open("w", encoding="utf-8" if is_ascii else "utf-8-sig", newline="") as stream:
            shutil.copyfileobj(text, stream)


def _csv_cell(value: Any) -> Any:
    """A spreadsheet would run text that begins like a formula. An apostrophe keeps it text."""
    if isinstance(value, Decimal):
        digits = f"{value:f}"
        return digits.rstrip("0").rstrip(".") if "." in digits else digits
    return inert(value) if isinstance(value, str) else value


def _write_workbook(db: Database, queries: Mapping[str, str], file: Path) -> None:
    with streamed_workbook(file) as book:
        styles = {
            str: book.add_format({"quote_prefix": True}),
            date: book.add_format({"num_format": "yyyy-mm-dd"}),
            datetime: book.add_format({"num_format": "yyyy-mm-dd hh:mm:ss"}),
        }
        bold = book.add_format({"bold": True})
        for view, query in queries.items():
            rows = _rows(db, query)
            columns = next(rows)
            for name, sheetful in sheetfuls(view, rows):
                sheet = book.add_worksheet(name)
                sheet.freeze_panes(1, 0)
                for at, column in enumerate(columns):
                    sheet.set_column(at, at, 60 if column in ("description", "message", "item", "ldc") else 16)
                    sheet.write_string(0, at, column, bold)
                for line, row in enumerate(sheetful, 1):
                    for at, value in enumerate(row):
                        if value is not None:
                            _write_cell(sheet, line, at, value, styles)


def _write_cell(sheet: Any, row: int, column: int, value: Any, styles: Mapping[type, Any]) -> None:
    """Text is written as text, whatever it begins with, and stays so if the cell is edited."""
    if isinstance(value, bool):
        sheet.write_boolean(row, column, value)
    elif isinstance(value, Decimal | int | float):
        sheet.write_number(row, column, value)
    elif isinstance(value, date) and not getattr(value, "tzinfo", None):
        sheet.write_datetime(row, column, value, styles[type(value)])
    else:
        text = str(value)
        text = text if len(text) <= CELL_TEXT else f"{text[: CELL_TEXT - 20]} [cut short]"
        sheet.write_string(row, column, text, styles[str] if looks_like_formula(text) else None)


_WRITERS = {"parquet": _write_parquet, "csv": _write_csv, "xlsx": _write_workbook}
