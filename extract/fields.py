"""Split a row into its label and its figures, whether or not its cells were kept apart."""

import re
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from ..model.figure import Figure
from .numbers import NUMBER, figure_in, negate
from .rows import Row

UNIT = r"\$ ?(?:/|per) ?(?:kwh|kw|kva|cust(?:omer)?\.?)|kwh|kw|kva"  # $/kWh | $ per kWh | kW

# A field ends at a space, or at the sign of the next cell, which may touch it: "-0.400%- 0.0409".
_FIELD = re.compile(
    rf"""(?:(?P<metric>(?:customer|connection)s?[ ]?-[ ]?\d+[ ](?:per[ ]year|days?)|n/?a)
      |(?P<unit>{UNIT.replace(" ", "[ ]")})
      |(?P<number>{NUMBER.replace(" ", "[ ]")})
      |(?P<answer>yes|no)
      |(?P<error>\#[A-Z/0]+[!?]?|\#{{2,}})
      |(?P<dash>(?:\$[ ]?)?-{{1,2}})
      |(?P<sign>-?\$|\(\$\)|%))
      (?=[ ]|$|(?<=[%)\d])-?\$(?:[ ]|$)|(?:(?<=[%)])|(?<=\d\d))-[ ]|(?<=%)-$)[ ]?""",
    re.I | re.X,
)
# Numbers that belong to a label: "50 to 4,999 kW", "< 50 kW", "April 30, 2012", "Tier 1", a footnote's "(2)".
_LABEL_NUMBER = re.compile(
    r"(?:\b(?:to|than|over|under)|[<>=]|\d ?-) ?[\d,]+ ?k(?:w|va)\b|[a-z] \d\d?, \d{4}\b|\b(?:tier|group|note) \d\b"
    r"|[a-z)] \([1-9]\)",
    re.I,
)
_UNIT_SPELLINGS = {"kwh": "$/kWh", "kw": "$/kW", "kva": "$/kVA", "cust": "$/cust.", "customer": "$/cust."}
_UNIT_WORD = re.compile(r"kwh|kw|kva|customer|cust", re.I)
_HAS_DIGIT = re.compile(r"\d")
_FOREIGN = re.compile(r"[^\x00-\u017f\u2000-\u22ff]")  # what a layout model writes for smudged print: ψικιντι


def unit_of(text: str) -> str:
    word = _UNIT_WORD.search(text)
    return _UNIT_SPELLINGS[word[0].lower()] if word else "%" if "%" in text else "$"


class Slot(NamedTuple):
    """A place in a row where a figure, a dash or something unreadable stands."""

    figure: Figure | None
    left: float
    right: float
    dash: bool = False
    error: bool = False
    """A spreadsheet's own error, such as #DIV/0!: no damage of ours."""


@dataclass(slots=True)
class Fields:
    row: Row
    label: str = ""
    slots: list[Slot] = field(default_factory=list)
    unit: str | None = None
    answer: bool | None = None
    """Its Yes or No."""
    damaged: bool = False

    @property
    def figures(self) -> list[Figure]:
        return [slot.figure for slot in self.slots if slot.figure is not None]

    def fitted(self, count: int) -> list[Slot]:
        """The slots, with lone dashes taken as the minus of the next figure until only `count` are left."""
        slots = self.slots
        for at in range(len(slots) - 2, -1, -1):
            after = slots[at + 1]
            if len(slots) > count and slots[at].dash and after.figure and not after.dash and after.figure.value > 0:
                negate(after.figure)
                del slots[at]
        return slots


def split_row(row: Row) -> Fields:
    fields = Fields(row, damaged=not row.text.isascii() and bool(_FOREIGN.search(row.text)))
    label: list[str] = []
    start = 0
    for cell in row.cells:
        end = start + len(cell.text)
        tokens = _tokens(row.text, start, end)
        if tokens is not None:
            _take(fields, tokens, drifts=len(row.cells) > 1)
        elif not fields.slots:
            cut, tokens = _peel(row.text, start, end, whole_row=len(row.cells) == 1)
            label.append(row.text[start:cut].strip())
            _take(fields, tokens, drifts=False)
        elif _HAS_DIGIT.search(cell.text) and sum(map(str.isalpha, cell.text)) < 3:
            fields.damaged = True
            fields.slots.append(Slot(None, cell.left, cell.right))
        start = end + 1
    _join_minuses(fields)
    fields.label = " ".join(label)
    return fields


def _tokens(text: str, start: int, end: int) -> list[re.Match[str]] | None:
    """The stretch as fields and nothing else, or None."""
    tokens = []
    while start < end:
        token = _FIELD.match(text, start, end)
        if token is None:
            return None
        tokens.append(token)
        start = token.end()
    return tokens


def _peel(text: str, start: int, end: int, whole_row: bool) -> tuple[int, list[re.Match[str]]]:
    """Where a label ends, and the fields that have run into its cell."""
    at = max([start, *(found.end() for found in _LABEL_NUMBER.finditer(text, start, end))])
    while (at := text.find(" ", at, end) + 1) > 0:
        tokens = _tokens(text, at, end)
        # In a row that has cells of its own, a bare whole number at a label's end is part of the label.
        if tokens and (whole_row or tokens[0]["unit"] or not text[at:end].replace(" ", "").isalnum()):
            return at, tokens
    return end, []


_MINUS = Slot(None, -1.0, -1.0)


def _take(fields: Fields, tokens: list[re.Match[str]], drifts: bool) -> None:
    row = fields.row
    for token in tokens:
        kind = token.lastgroup or ""
        start, end = token.span(kind)
        if kind == "number":
            fields.slots.append(Slot(figure_in(row, start, end), *row.span(start, end)))
        elif kind == "dash":
            # A dash that shares its cell is an accounting minus: "- 0.0029", or drifted back as in "-0.400% -".
            shares = drifts and len(tokens) > 1 and token[kind] == "-" and not all(other["dash"] for other in tokens)
            zero = Figure(token[kind], Decimal(0), 0, row.cell_at(start).source, ocr=row.ocr)
            fields.slots.append(_MINUS if shares else Slot(zero, *row.span(start, end), dash=True))
        elif kind == "error":
            fields.slots.append(Slot(None, *row.span(start, end), error=True))
        elif kind == "answer":
            fields.answer = token[kind].lower() == "yes"
        elif token[kind] == "-$":
            fields.slots.append(_MINUS)
        elif kind != "metric" and (kind == "unit" or not fields.slots):
            fields.unit = fields.unit or unit_of(token[kind])


def _join_minuses(fields: Fields) -> None:
    if _MINUS in fields.slots:
        for slot, after in zip(fields.slots, fields.slots[1:], strict=False):
            if slot is _MINUS and after.figure and after.figure.value > 0:
                negate(after.figure)
        fields.slots = [slot for slot in fields.slots if slot is not _MINUS]
