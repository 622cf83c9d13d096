"""What a page shows about its text besides the letters. Readers find the marks, and this decides what each means."""

import re
from collections.abc import Sequence
from enum import IntFlag, auto
from typing import Any, NamedTuple

from ..model.figure import Figure


class Mark(IntFlag):
    NONE = 0
    STRUCK = auto()
    """Struck through, or deleted in tracked changes."""
    UNSEEN = auto()
    """No ink of it reaches the page: it is white, invisible, cropped or painted out."""
    BLACKED = auto()
    CROSSED = auto()
    """Something lies over it that may or may not cancel it."""
    RED = auto()
    INSERTED = auto()
    PICTURE = auto()
    """Read by OCR."""
    HIDDEN_SHEET = auto()
    HIDDEN_ROW = auto()
    HIDDEN_COLUMN = auto()
    HIDDEN_CELL = auto()
    """A workbook's cell whose colour or format shows nothing. A condition or a table's style may yet show it."""


GONE = Mark.STRUCK | Mark.UNSEEN
BLACKED_OUT = "#REDACTED!"
"""Stands for the words under a black box, and is missing as an error cell is."""
UNNAMED = "\ufffd"
"""Stands for a glyph that its font does not name. No figure that touches one can be read."""

_HIDDEN = {
    Mark.HIDDEN_ROW: "row",
    Mark.HIDDEN_COLUMN: "column",
    Mark.HIDDEN_CELL: "cell",
    Mark.HIDDEN_SHEET: "sheet",
}
_BLACKED_WORDS = re.compile(r"\S*\0(?:\S*\s*\0)*\S*")
_LAST_AMOUNT = re.compile(r"\d[\d,.]*(?=\D*$)")
_CROSSED = "a line or a note lies over it, and may cancel it"


class Span(NamedTuple):
    text: str
    marks: Mark = Mark.NONE


def as_seen(spans: Sequence[Span]) -> Span:
    """The text that a person takes as live, with the marks that still matter.

    Red may mean a credit only where a whole amount is red. Beside struck text it is the colour of a change.
    """
    live = [span for span in spans if not span.marks & GONE]
    text = "".join("\0" * len(span.text) if span.marks & Mark.BLACKED else span.text for span in live)
    letters = [span.marks for span in live for _ in span.text]
    marks = Mark.NONE
    for span in (span for span in live if span.text.strip()):
        marks |= span.marks
    amount = _LAST_AMOUNT.search(text)
    is_changed = marks & Mark.INSERTED or any(span.marks & Mark.STRUCK for span in spans)
    if is_changed or not (amount and all(each & Mark.RED for each in letters[amount.start() : amount.end()])):
        marks &= ~Mark.RED
    return Span(_BLACKED_WORDS.sub(BLACKED_OUT, text), marks)


def hidden_part(marks: Mark) -> str | None:
    return next((part for mark, part in _HIDDEN.items() if mark & marks), None) if marks else None


def doubt_of(marks: Mark) -> str | None:
    return _CROSSED if marks & Mark.CROSSED else None


def mark_figure(figure: Figure, marks: Mark) -> None:
    """A hidden figure is read, and says so. A red one with no sign waits for the arithmetic to give it one."""
    figure.doubt = figure.doubt or doubt_of(marks)
    figure.hidden = hidden_part(marks)
    figure.red = bool(marks & Mark.RED) and figure.value > 0


def is_red(red: float, green: float, blue: float) -> bool:
    return red > 140 and green < 0.45 * red and blue < 0.45 * red


def lightness(red: Any, green: Any, blue: Any) -> Any:
    """From 0 to 1. It takes arrays too."""
    return (0.3 * red + 0.59 * green + 0.11 * blue) / 255


def marks_of_colours(ink: str | None, ground: str | None, unseen: Mark) -> Mark:
    """For a format that names its colours, as RRGGBB. Automatic ink shows on any ground."""
    if ink is None:
        return Mark.NONE
    own, behind = bytes.fromhex(ink), bytes.fromhex(ground or "FFFFFF")
    if all(abs(one - other) < 16 for one, other in zip(own, behind, strict=True)):
        return Mark.BLACKED if lightness(*behind) < 0.2 else unseen
    return Mark.RED if is_red(*own) else Mark.NONE
