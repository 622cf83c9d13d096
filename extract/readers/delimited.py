"""CSV, with commas, semicolons or tabs between its fields."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from itertools import islice

from ...model import limits
from ...model.errors import UnreadableFile
from ...model.figure import Source
from ..rows import Cell, Reading, Row, clean

_DECLARED = re.compile(r'"?sep=([,;|\t])"?\r?\n', re.I)  # Excel's own first line: sep=;
_SAMPLE_ROWS = 500
_EXPONENT = re.compile(r"-?\d(?:[.,]\d+)?E[-+]\d\d?", re.I)  # 7E-05, as a spreadsheet writes 0.00007


def delimiter_of(text: str, expected: bool) -> str | None:
    """None for other text. Without a name that says CSV, nearly every row must have the same number of fields."""
    if declared := _DECLARED.match(text):
        return declared[1]
    evenness = {delimiter: _evenness(text[:200_000], delimiter) for delimiter in "\t;|,"}
    best = max(evenness, key=lambda delimiter: evenness[delimiter])
    if expected:
        return best if evenness[best] > 0.1 else None
    # Tabs and bars are also how extracted text parts its cells, and there a quotation mark is only that.
    quoted = best in ",;" or f'"{best}' in text or f'{best}"' in text
    return best if evenness[best] > 0.9 and quoted and text.count("\n") + text.count("\r") > 2 else None


def _evenness(sample: str, delimiter: str) -> float:
    """The share of rows that have the commonest number of fields, of two or more."""
    try:
        rows = [row for row in islice(csv.reader(io.StringIO(sample, ""), delimiter=delimiter), _SAMPLE_ROWS) if row]
    except csv.Error:
        return 0
    counts = Counter(len(row) for row in rows if len(row) > 1)
    return max(counts.values(), default=0) / (len(rows) or 1)


def read_delimited(text: str, delimiter: str) -> Reading:
    records = list(_records(text, delimiter))
    reading = Reading()
    for line, fields in records[bool(_DECLARED.match(text)) :]:
        source = Source(line=line)
        cells = [Cell(_number(field), at, at + 1, source) for at, field in enumerate(fields) if field]
        if cells:
            reading.rows.append(Row(cells, source, grid=True))
    return reading


def _records(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Each with the line that it starts on."""
    reader = csv.reader(io.StringIO(text, ""), delimiter=delimiter, skipinitialspace=True)
    line, cells = 1, 0
    try:
        for record in reader:
            fields = [clean(field) for field in record]
            if reader.line_num - line > 20 and any(field.count(delimiter) > 20 for field in record):
                raise csv.Error
            cells += sum(map(bool, fields))
            limits.within(cells, limits.MOST_CELLS, "cells")
            yield line, fields
            line = reader.line_num + 1
    except csv.Error as error:
        raise UnreadableFile(f"a quotation mark on line {line} is never closed") from error


def _number(field: str) -> str:
    return f"{Decimal(field.replace(',', '.')):f}" if _EXPONENT.fullmatch(field) else field
