"""The amounts on a row of a worksheet that also prints years, code letters, formulas and notes among them."""

import re
from collections.abc import Iterator, Mapping
from decimal import Decimal

from ....model.figure import Figure
from ...fields import Fields, Slot
from ...numbers import NUMBER, figure_in
from ...rows import Row

YEAR = re.compile(r"(?<![^ ])20[0-3]\d(?![^ ])")

# (Board Approved 2006 EDR Model, Sheet 3-2) | (Rate Base less $10,000,000 X 0.30%)
_NOTE = re.compile(r"\((?=[^()]*[A-Za-z])[^()]*\)")
_CLIPPED_NOTE = re.compile(r"\(\W?[A-Za-z][^()]*$")  # (Board Approved 2006 EDR Model, S
# 27,792,554 | 9.00 % | -$ 9,594 | $ - | (0.702%
_AMOUNT = re.compile(rf"(?<![^ ])(?:(?P<stray>-?\()??(?P<number>{NUMBER})|(?:\$ ?)?-(?: \$)?)(?![^ ])")
_BARE = re.compile(r"\d+")


class Labels:
    """The spellings of a worksheet's row labels. The first that matches the start of a row decides."""

    def __init__(self, spellings: Mapping[str, str]) -> None:
        self._pattern = re.compile("|".join(f"(?P<{name}>{spelling})" for name, spelling in spellings.items()), re.I)

    def of(self, row: Row) -> str | None:
        found = self._pattern.match(row.text)
        return found.lastgroup if found else None


def without_notes(row: Row) -> str:
    """The row's text with its notes blanked, so that every character keeps its place."""
    text, start = _NOTE.sub(lambda note: " " * len(note[0]), row.text), 0
    for cell in row.cells:
        end = start + len(cell.text)
        if clipped := _CLIPPED_NOTE.search(text, start, end):
            text = text[: clipped.start()].ljust(end) + text[end:]
        start = end + 1
    return text


def amounts_in(row: Row, count: int, text: str | None = None) -> list[Figure]:
    """A row's amounts, of which `count` are expected: a lone dash is a zero, or else the minus of the next amount."""
    fields = Fields(row, slots=list(_slots(row, without_notes(row) if text is None else text)))
    slots = fields.fitted(count)
    if len(slots) > count:
        slots = [slot for slot in slots if not slot.dash]
    return [slot.figure for slot in slots if slot.figure]


def _slots(row: Row, text: str) -> Iterator[Slot]:
    for found in _AMOUNT.finditer(text):
        cell, number = row.cell_at(found.end() - 1), found["number"]
        if number is None:
            if "$" in found[0] or cell.text == "-":
                yield Slot(Figure(found[0], Decimal(0), 0, cell.source, ocr=row.ocr), 0, 0, dash=True)
        elif not YEAR.fullmatch(number.lstrip("$ ")) and (cell.text == number or not _BARE.fullmatch(number)):
            # A workbook may keep the percent sign in a cell of its own.
            start = found.start("number")
            if figure := figure_in(row, start, start + len(number.rstrip("% ")), number):
                figure.doubt = "a stray bracket hides its sign" if found["stray"] else figure.doubt
                figure.suspect = cell.source.converted and bool(_BARE.fullmatch(number))
                yield Slot(figure, 0, 0)


def worksheet_rows(rows: list[Row], start: int, most: int, next_title: re.Pattern[str]) -> list[Row]:
    """The rows from `start` to the end of a worksheet."""
    for end in range(start + 1, min(start + most, len(rows))):
        row = rows[end]
        if row.taken or row.source.sheet != rows[start].source.sheet or next_title.match(row.text):
            return rows[start:end]
    return rows[start : start + most]
