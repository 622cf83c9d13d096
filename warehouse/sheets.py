"""What the exports and the reports share in writing a workbook."""

import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import chain, islice
from pathlib import Path
from typing import BinaryIO, TypeVar

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

SHEET_ROWS = 1_048_575
"""Below the heading, which is all that Excel opens."""
CELL_TEXT = 32_767

Row = TypeVar("Row")


@contextmanager
def streamed_workbook(file: Path | BinaryIO) -> Iterator[Workbook]:
    """Its rows must be written in order. They wait in a temporary folder, which goes even if the writing fails."""
    with tempfile.TemporaryDirectory(prefix="ratecheck-") as folder:
        book = Workbook(file, {"constant_memory": True, "tmpdir": folder, "nan_inf_to_errors": True, "use_zip64": True})
        yield book
        try:
            book.close()
        except FileCreateError as error:
            raise error.args[0] from error


def sheetfuls(name: str, rows: Iterable[Row]) -> Iterator[tuple[str, Iterator[Row]]]:
    """A table's rows by sheet: `name`, even if it is empty, then `name 2` and so on. Use up each before the next."""
    rest = iter(rows)
    yield name, islice(rest, SHEET_ROWS)
    for number, first in enumerate(rest, 2):
        yield f"{name} {number}", chain([first], islice(rest, SHEET_ROWS - 1))
