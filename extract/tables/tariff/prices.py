"""Find the prices in a row of a tariff, each with its unit and the words before it."""

import re
from dataclasses import dataclass
from itertools import pairwise

from ....model.figure import Figure
from ...layout.lines import is_unreadable
from ...layout.numbers import NUMBER, figure_in, negated, unit_of
from ...rows import Row
from .labels import TITLES, parted, section_of

_UNIT = r"\$ ?(?:/|per) ?(?:kwh|kw|kva|cust(?:omer)?\.?)(?![a-z/])|\$(?!/)|%"
_SMUDGED_UNIT = r"\$/k\w*(?: [a-z/](?![\d.]))?"  # $/kV / | $/kW h
_TERMS = r"no charge|time (?:&|and) materials?|actual costs?|at cost"
_SPLIT_NUMBER = r"\(?\d{1,2} [\d,]*\.\d+\)?"  # 2 00.00
_PERIOD = r"(?P<period> \(?per 30 days\)?)?"
_REMARK = r"(?: ?\*{1,3}| \(?per (?:month|connection|customer)\)?| \((?:see )?note \d+\))?"

_LAST_PRICE = re.compile(
    rf"(?:(?:^| )(?:(?P<unit>{_UNIT})(?! [a-z/] )|(?P<smudged>{_SMUDGED_UNIT}))(?P<minus> - | -?\$ (?=[(\d]))? ?"
    rf"(?P<number>{_SPLIT_NUMBER}|{NUMBER})(?P<after>-)?|(?:^| )(?P<bare>\(?-?[\d,]*\.\d+\)?)"
    rf"|(?:^| )(?:(?P<terms_unit>{_UNIT}) )?(?P<terms>{_TERMS})){_PERIOD}{_REMARK}$",
    re.I,
)
_ANY_PRICE = re.compile(
    rf"(?<![^ ])(?:(?P<number>\(-?[\d,]*\.\d+\)|-?[\d,]+\.\d+(?![^ ]))|(?P<terms>{_TERMS})){_PERIOD}", re.I
)
_ANY_UNIT = re.compile(rf"(?<![^ ])(?:{_UNIT})(?![^ ])", re.I)
_LAST_UNIT = re.compile(rf"(?:^| )({_UNIT})$", re.I)
_BROKEN_PRICE = re.compile(
    rf" (?:{_UNIT}) ?(?:\S{{0,3}}\d\S*|#\S+|n/?a|nan|inf\w*)(?: \S{{1,8}}){{0,2}}$", re.I
)  # $ 42,81 | $/kW #REF!
_ENDS_IN_FIGURES = re.compile(r"(?<![^ ])[-($]*[\d,]*\.\d+[^A-Za-z]*$")  # the other columns of a wider table
_CLIPPED_DIGIT = re.compile(r"(?<=\d) \.(\d)$")  # "April 30, 201 .2"


@dataclass(slots=True)
class Piece:
    """Some words of a row, and the price that follows them, if any."""

    words: str
    row: Row
    unit: str | None = None
    figure: Figure | None = None
    terms: str | None = None
    per_30_days: bool = False

    @property
    def broken(self) -> bool:
        """A price stands here, and cannot be read."""
        apart = len(self.row.cells) > 1 and self.words == self.row.text and is_unreadable(self.row.cells[-1].text)
        return not self.priced and (apart or _BROKEN_PRICE.search(f" {self.words[-40:]}") is not None)

    @property
    def priced(self) -> bool:
        return self.figure is not None or self.terms is not None


def pieces(row: Row, end: int) -> list[Piece] | None:
    """The first `end` characters of a row. None if it holds several prices that cannot be matched to labels."""
    text = row.text[:end]
    prices = list(_ANY_PRICE.finditer(text))
    if len(prices) > 1:
        between = [_ANY_UNIT.sub("", text[one.end() : other.start()]) for one, other in pairwise(prices)]
        if not any(words.strip() for words in between):
            return _stacked(row, text, prices)
        if all(sum(map(str.isalpha, words)) > 8 for words in between) and len(parted(text)) >= len(prices):
            return _run_on(row, text, prices)
    piece = _single(row, text)
    holds_more = len(prices) > 1 and (_ENDS_IN_FIGURES.search(piece.words) or len(parted(piece.words)) > 1)
    return None if piece.priced and holds_more else [piece]


def _single(row: Row, text: str) -> Piece:
    found = _LAST_PRICE.search(text, max(0, len(text) - 60))
    if found is None:
        unit = _LAST_UNIT.search(text)
        return Piece(text[: unit.start()], row, unit_of(unit[1])) if unit else Piece(text, row)
    unit = found["unit"] or found["terms_unit"]
    words = _CLIPPED_DIGIT.sub(r"\1", text[: found.start()])
    units = [at for at, cell in enumerate(row.cells[:-2]) if at and _ANY_UNIT.fullmatch(cell.text)]
    if found["bare"] and len(units) == 1:  # A column of remarks stands between the unit and the price.
        words, unit = " ".join(cell.text for cell in row.cells[: units[0]]), row.cells[units[0]].text
    piece = Piece(words, row, unit_of(unit) if unit else None, terms=found["terms"], per_30_days=bool(found["period"]))
    if not piece.terms:
        group = "number" if found["number"] else "bare"
        piece.figure = figure_in(row, *found.span(group), text=found[group].replace(" ", ""))
        if piece.figure and piece.figure.value > 0 and ("-" in (found["minus"] or "") or found["after"]):
            piece.figure = negated(piece.figure)
    return piece


def _price(row: Row, words: str, unit: str | None, price: re.Match[str]) -> Piece:
    figure = figure_in(row, *price.span("number")) if price["number"] else None
    return Piece(words, row, unit, figure, price["terms"], bool(price["period"]))


def _run_on(row: Row, text: str, prices: list[re.Match[str]]) -> list[Piece]:
    """Whole lines run into one. A unit is trusted only where it stands right before its price."""
    found, start = [], 0
    for price in prices:
        words = text[start : price.start()].strip()
        unit = _LAST_UNIT.search(words)
        label = " ".join(_ANY_UNIT.sub("", words).split())
        if (heading := TITLES.find(label)) and heading.key == "list_heading":
            found.append(Piece(label[: heading.start].strip(), row))
            label = label[heading.end :].strip()
        found.append(_price(row, label, unit_of(unit[1]) if unit else None, price))
        start = price.end()
    return found


def _stacked(row: Row, text: str, prices: list[re.Match[str]]) -> list[Piece] | None:
    """Several lines in one row: all their labels, then all their units, then all their prices."""
    words = text[: prices[0].start()]
    units = [unit_of(unit) for unit in _ANY_UNIT.findall(words)]
    words = " ".join(_ANY_UNIT.sub("", words).split())
    labels = parted(words) if words else [""] * len(prices)
    if len(labels) != len(prices):
        return None
    section, rest = section_of(words)
    found = [Piece(words.removesuffix(rest).strip(), row)] if section else []
    for at, (label, price) in enumerate(zip(labels, prices, strict=True)):
        piece = _price(row, label, units[at] if len(units) == len(prices) else None, price)
        if piece.figure:
            piece.figure.suspect = True
        found.append(piece)
    return found
