"""Split a row into its label and its figures, whether or not its cells were kept apart."""

import re
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from ...model.figure import Figure, Source
from ..rows import Cell, Row
from .numbers import NUMBER, YEAR, figure_in, figure_of, negated, unit_of

_UNIT = r"\$ ?(?:/|per) ?(?:kwh|kw|kva|cust(?:omer)?\.?)|kwh|kw|kva"  # $/kWh | $ per kWh | kW

# A field ends at a space, or at the sign of the next cell, which may touch it: "-0.400%- 0.0409".
_FIELD = re.compile(
    rf"""(?:(?P<metric>(?:customer|connection)s?[ ]?-[ ]?\d+[ ](?:per[ ]year|days?)|n/?a)
      |(?P<unit>{_UNIT.replace(" ", "[ ]")})
      |(?P<number>{NUMBER.replace(" ", "[ ]")})
      |(?P<answer>yes|no)
      |(?P<error>\#[A-Z/0]+[!?]?|\#{{2,}})
      |(?P<dash>(?:\$[ ]?)?-{{1,2}})
      |(?P<sign>-?\$|\(\$\)|%)
      |(?P<letter>(?-i:[A-Z]{{1,2}}\d{{0,3}}(?:\.\d)?)))
      (?=[ ]|$|(?<=[%)\d])-?\$(?:[ ]|$)|(?:(?<=[%)])|(?<=\d\d))-[ ]|(?<=%)-$)[ ]?""",
    re.I | re.X,
)
"""A letter is what a worksheet calls a figure by in its formulas: E1, AA2.2."""
# Numbers that belong to a label: "50 to 4,999 kW", "< 50 kW", "April 30, 2012", "Tier 1", a footnote's "(2)".
_LABEL_NUMBER = re.compile(
    r"(?:\b(?:to|than|over|under)|[<>=]|\d ?-) ?[\d,]+ ?k(?:w|va)\b|[a-z] \d\d?, \d{4}\b|\b(?:tier|group|note) \d\b"
    r"|[a-z)] \((?:[1-9]|20[0-3]\d)\)|\b15\d\d \(20[0-3]\d\)",
    re.I,
)
# What follows a row's last amount: "= C X G / 100", "(Board Approved 2006 Model)"
_NOTE = re.compile(r"(?:\d[.,]\d+|%)\)?(?: [A-Z]{1,2}[\d.]*)?( =.*| \([A-Za-z][^()]*\)?)$")
_FIELD_END = re.compile(r"[\d$%!?#-]\)?$|\b(?:kwh?|kva|yes|no|n/?a)$|year$|days?$|ust\.?$|omer$", re.I)
_PLAIN_AMOUNT = re.compile(r"-?(?:0|[1-9][0-9]{0,2}(?:,[0-9]{3})*)(?:\.[0-9]+)?%?")
_MISREAD_AMOUNT = re.compile(r"[-$(]*(?=(?:\D*\d){3})[\dOolIS]+(?:[.,][\dOolIS]{2,})+[%)]*")  # 131,482,9O6 | O.0045
_SPLIT_AMOUNT = re.compile(r"(-?\$ ?\(?\d) ([\d,]*\.\d+\)?)")  # $ 2 0.06
_CODE = re.compile(r"(?:1[4-9]|2[0-4])\d\d|\(20[0-3]\d\)")  # a year, an account's number, or its vintage: (2021)
_DATE_TAIL = re.compile(r"(?:\d\d?,|vs\.?|[a-z]{2}) 20[0-3]\d")  # what a wrapped heading leaves on a line: 31, 2023
_LEADING_ACCOUNT = re.compile(r"15\d\d [A-Za-z]{2}")  # 1580 | RSVA - Wholesale Market
LEADS_TO_AMOUNT = re.compile(r"\b(?:of|is|are|was|be|by|to|at|from|and|or|than|about|approximately|section)$")
_HAS_DIGIT = re.compile(r"\d")
_WORD = re.compile(r"[A-Za-z]{3}")
_FOREIGN = re.compile(r"[^\x00-\u017f\u2000-\u22ff]")  # what a layout model writes for smudged print: ψικιντι
_SMUDGED = re.compile(r"\(?0[\d,]")  # 000,000


class Slot(NamedTuple):
    """A place in a row where a figure, a dash or something unreadable stands."""

    figure: Figure | None
    left: float
    right: float
    dash: bool = False
    error: bool = False
    """A spreadsheet's own error, such as #DIV/0!: no damage of ours."""
    crowded: bool = False
    """Its cell holds other figures too."""

    @property
    def is_bare(self) -> bool:
        """A small whole number without a sign or a comma, which may be no amount at all."""
        return self.figure is not None and self.figure.text.isdigit() and len(self.figure.text) < 5

    @property
    def is_code(self) -> bool:
        return self.figure is not None and bool(_CODE.fullmatch(self.figure.text))


@dataclass(eq=False, slots=True)
class Line:
    """A row as a table sees it."""

    row: Row
    label: str = ""
    slots: list[Slot] = field(default_factory=list)
    words: list[Cell] = field(default_factory=list)
    """The cells of words, before the figures and among them."""
    tokens: list[Cell] = field(default_factory=list)
    """The cells that hold only a unit, a metric, or a Yes or No."""
    unit: str | None = None
    answer: bool | None = None
    metered: bool = False
    """A unit or a metric stands between its label and its figures."""
    damaged: bool = False
    above: list[Row] = field(default_factory=list)
    """The rows without figures since the line before."""
    opens: bool = False
    """A row of headings, a paragraph or a new sheet parts it from the line before."""
    twin: "Line | None" = None
    """The line of another printing from which it has its label."""
    mended: bool = False
    """It was put together from a damaged row, and no other printing bears that out."""

    @property
    def source(self) -> Source:
        return self.row.source

    @property
    def figures(self) -> list[Figure]:
        return [slot.figure for slot in self.slots if slot.figure is not None]

    @property
    def is_labelled(self) -> bool:
        return _WORD.search(self.label) is not None

    @property
    def is_of_a_sentence(self) -> bool:
        """A line of prose may happen to end in an amount: "... an increase of $1.01"."""
        return len(self.row.cells) == 1 and bool(LEADS_TO_AMOUNT.search(self.label[-20:]))

    @property
    def is_garbled(self) -> bool:
        """It is damaged, and not only where the edge of the page has cut its last figure."""
        read = [slot.figure is not None for slot in self.slots]
        return self.damaged and not (self.is_placed and read == [True] * (len(read) - 1) + [False])

    def is_shaky(self, in_a_form: bool) -> bool:
        """Its figures read cleanly, but may not be this line's. A form sets notes and letters among its figures."""
        merged = self.row.grid and self.source.converted and any(slot.crowded for slot in self.slots)
        return self.mended or ((self.is_garbled or merged) and not in_a_form)

    @property
    def is_placed(self) -> bool:
        """Whether the place of a figure says which column it is in."""
        row = self.row
        apart = len(row.cells) > 1 or row.grid or not row.source.converted
        return apart and not ((row.grid or row.source.converted) and any(slot.crowded for slot in self.slots))

    def fitted(self, count: int) -> list[Slot]:
        """The slots, with lone dashes taken as the minus of the next figure until only `count` are left."""
        slots = list(self.slots)
        for at in range(len(slots) - 2, -1, -1):
            after = slots[at + 1]
            if len(slots) > count and slots[at].dash and after.figure and not after.dash and after.figure.value > 0:
                slots[at : at + 2] = [after._replace(figure=negated(after.figure))]
        return slots

    @property
    def years(self) -> list[str]:
        """Those that its label names, or that stand among its figures."""
        return YEAR.findall(" ".join([self.label, *(figure.text for figure in self.figures)]))

    def amounts(self, count: int) -> list[Figure | None]:
        """Its figures, of which `count` are expected, without the years and stray marks that a worksheet prints too."""
        marks = [s for s in self.slots if (s.figure and YEAR.search(s.figure.text)) or (s.crowded and s.is_bare)]
        plain = len(self.row.cells) == 1 and not self.row.grid
        marks = [slot for slot in marks if not (plain and slot.is_bare and not slot.is_code)]
        slots = Line(self.row, slots=[slot for slot in self.slots if slot not in marks]).fitted(count)
        return [slot.figure for slot in slots if not (slot.dash and len(slots) > count)]


def split_row(row: Row) -> Line:
    line = Line(row, damaged=not row.text.isascii() and bool(_FOREIGN.search(row.text)))
    label: list[str] = []
    start = 0
    for cell in row.cells:
        end = start + len(cell.text)
        if start and _PLAIN_AMOUNT.fullmatch(cell.text):  # as most cells are
            line.slots.append(Slot(figure := figure_of(cell.text, cell, row), cell.left, cell.right))
            line.damaged, start = line.damaged or figure is None, end + 1
            continue
        tokens, whole = _tokens(row.text, start, end, lettered=bool(line.slots))
        if not start and _LEADING_ACCOUNT.match(row.text) and len(cell.text) == 4:
            label.append(cell.text)
        elif _DATE_TAIL.fullmatch(cell.text) and len(row.cells) > 2:
            line.words.append(cell)
        elif split := _SPLIT_AMOUNT.fullmatch(cell.text):
            figure = figure_in(row, start, end, text="".join(split.groups()))
            line.slots.append(Slot(figure, cell.left, cell.right))
        elif whole:
            _take(line, tokens, drifts=len(row.cells) > 1)
            line.tokens += [cell] if all(each.lastgroup in ("unit", "metric", "answer") for each in tokens) else []
        elif (line.slots or label) and _leads_a_note(tokens, row.text, end):
            _take(line, tokens, drifts=False)
        elif is_unreadable(cell.text) and (line.slots or label or len(row.cells) > 1) and not _is_word(cell, line):
            line.damaged = True
            line.slots.append(Slot(None, cell.left, cell.right))
        elif line.slots:
            line.words.append(cell)
        else:
            cut, tokens = _peel(row.text, start, end, whole_row=len(row.cells) == 1)
            label.append(row.text[start:cut].strip())
            line.words.append(cell._replace(text=label[-1], right=row.span(start, cut)[1]) if tokens else cell)
            _take(line, tokens, drifts=False)
        start = end + 1
    _join_minuses(line)
    line.label = " ".join(label)
    if line.unit == "$" and row.text.count("$") > 1 and not row.grid:
        line.unit = None  # The accounting format sets each amount's sign apart.
    return line


def _tokens(text: str, start: int, end: int, lettered: bool = False) -> tuple[list[re.Match[str]], bool]:
    """The fields that a stretch begins with, and whether it holds nothing else."""
    tokens = []
    while start < end:
        token = _FIELD.match(text, start, end)
        if token is None or (token["letter"] and not (lettered or any(each["number"] for each in tokens))):
            return tokens, False
        tokens.append(token)
        start = token.end()
    return tokens, True


def _leads_a_note(tokens: list[re.Match[str]], text: str, end: int) -> bool:
    """As in "36.12 % (Board Approved" and "-61,858 to be adjusted"."""
    amounts = [token["number"] for token in tokens if token["number"]]
    rest = text[tokens[-1].end() : end] if amounts else ""
    return len(amounts) == 1 and not amounts[0].isdigit() and (rest[0] == "=" or len(_WORD.findall(rest)) > 1)


def is_unreadable(text: str) -> bool:
    return bool(_HAS_DIGIT.search(text)) and sum(map(str.isalpha, text)) < 3 and "=" not in text


def _is_word(cell: Cell, line: Line) -> bool:
    """Before the figures, "R1" or "e 1586" is the end of a label. "131,482,9O6" is not."""
    return not line.slots and any(map(str.isalpha, cell.text)) and not _MISREAD_AMOUNT.fullmatch(cell.text)


def _peel(text: str, start: int, end: int, whole_row: bool) -> tuple[int, list[re.Match[str]]]:
    """Where a label ends, and the fields that have run into its cell."""
    if not _FIELD_END.search(text, max(start, end - 4), end) and not (whole_row and _NOTE.search(text, start, end)):
        return end, []
    note = _NOTE.search(text, start, end) if whole_row else None
    last = note.start(1) if note else end
    at = max([start, *(found.end() for found in _LABEL_NUMBER.finditer(text, start, last))])
    while (at := text.find(" ", at, last) + 1) > 0:
        tokens, whole = _tokens(text, at, last)
        # In a row that has cells of its own, a bare whole number at a label's end is part of the label.
        if whole and tokens and (whole_row or tokens[0]["unit"] or not text[at:last].replace(" ", "").isalnum()):
            return at, tokens
    return end, []


_MINUS = Slot(None, -1.0, -1.0)


def _take(line: Line, tokens: list[re.Match[str]], drifts: bool) -> None:
    row, numbers = line.row, sum(bool(token["number"]) for token in tokens)
    for token in tokens:
        kind = token.lastgroup or ""
        start, end = token.span(kind)
        if kind == "number":
            figure = None if _SMUDGED.match(token[kind]) else figure_in(row, start, end)
            line.slots.append(Slot(figure, *row.span(start, end), crowded=numbers > 1))
            line.damaged = line.damaged or figure is None
        elif kind == "dash":
            # A dash beside a number is an accounting minus: "- 0.0029", or drifted back as in "-0.400% -".
            zero = Figure(token[kind], Decimal(0), 0, row.cell_at(start).source, ocr=row.ocr)
            is_minus = drifts and numbers and token[kind] == "-"
            line.slots.append(_MINUS if is_minus else Slot(zero, *row.span(start, end), dash=True))
        elif kind == "error":
            line.slots.append(Slot(None, *row.span(start, end), error=True))
        elif kind == "answer":
            line.answer = token[kind].lower() == "yes"
        elif token[kind] == "-$":
            line.slots.append(_MINUS)
        elif kind in ("unit", "metric") or (kind == "sign" and not line.slots):
            line.unit = line.unit or (None if kind == "metric" else unit_of(token[kind]))
            line.metered = line.metered or (kind != "sign" and not line.slots)


def _join_minuses(line: Line) -> None:
    if _MINUS in line.slots:
        slots = []
        for before, slot in zip([None, *line.slots], line.slots, strict=False):
            if before is _MINUS and slot.figure and slot.figure.value > 0:
                slot = slot._replace(figure=negated(slot.figure))
            slots += [] if slot is _MINUS else [slot]
        line.slots = slots
