"""Find the prices in a row of a tariff, each with its unit and the words before it."""

import re
from dataclasses import dataclass
from itertools import pairwise

from ....model.charges import UNITS
from ....model.figure import Figure
from ...layout.lines import is_unreadable
from ...layout.numbers import NUMBER, figure_in, in_dollars, negated, unit_of
from ...rows import Row
from .labels import TITLES, parted, section_of

_MONEY = r"(?:\$|¢|cents?|c(?=/))"
_PER = r"(?:kwh|kw|kvar?h?|km|mwh?|cust(?:omer)?\.?|month|connection)"
_UNIT = (
    rf"{_MONEY}(?: ?(?:/|per) ?{_PER}|/(?!k|.?w[h ])[a-z][a-z-]*\.?)(?:/[a-z]{{2,}}\.?| per month)*(?![a-z/])"
    r"|[$¢](?!/)|cents(?= \(?\d)|%"
)  # $/kWh | ¢ per kWh | $/pole/year
_SMUDGED_UNIT = r"\$/k\w*(?: [a-z/](?![\d.]))?"  # $/kV / | $/kW h
_TERMS = r"no charge|time (?:&|and) materials?|actual costs?|at cost|see (?:below|above)"
_SPLIT_NUMBER = r"\(?\d{1,2} [\d,]*\.\d+\)?"  # 2 00.00
_PERIOD = r"(?P<period> \(?per 30 days\)?)?"
_REMARK = (
    rf"(?P<credit> ?CR\b| \(credit\))?"
    rf"(?: ?(?P<unit_after>(?<!\d)(?:{_UNIT})|¢(?: ?(?:/|per) ?{_PER})?|(?:/|per) ?{_PER}))?"
    r"(?: ?[*†‡]{1,3}| \((?:see )?notes? [\d, and]+\)| (?P<plus>(?:plus|\+)(?: [^.\d]{1,50})?)"
    r"|(?P<remark>(?: per | (?:each|minimum|maximum|min|max)\b|/)[a-z /]{0,30}| \(per [a-z ]+\)))?"
)

_LAST_PRICE = re.compile(
    rf"(?:(?:^| )(?:(?P<unit>{_UNIT})(?! [a-z/] )|(?P<smudged>{_SMUDGED_UNIT}))(?P<minus> - | -?\$ (?=[(\d]))? ?"
    rf"(?P<number>{_SPLIT_NUMBER}|{NUMBER})(?P<after>-)?"
    r"|(?:^| )(?P<bare>\(?-?[\d,]*\.\d+\)?|(?:-\$|\(\$)[\d,]*\.\d+\)?)"
    rf"|(?:^| )(?:(?P<terms_unit>{_UNIT}) )?(?P<terms>{_TERMS})){_PERIOD}{_REMARK}$",
    re.I,
)
_ANY_PRICE = re.compile(
    rf"(?<![^ ])(?:(?P<number>\(-?[\d,]*\.\d+\)|-?[\d,]+\.\d+(?![^ ])(?! (?:k[VW]|MW|%|per ?cent)))"
    rf"|(?P<terms>{_TERMS})){_PERIOD}",
    re.I,
)
_ANY_UNIT = re.compile(rf"(?<![^ ])(?:{_UNIT})(?![^ ])", re.I)
_OTHER_TERMS = re.compile(rf" (?P<unit>{_UNIT}) (?P<terms>[A-Za-z][A-Za-z/&+ -]{{2,40}})\**$")  # $ To be determined
_LAST_UNIT = re.compile(rf"(?:^| )({_UNIT})$", re.I)
_BROKEN_PRICE = re.compile(
    rf" (?:{_UNIT}) ?(?:\S{{0,3}}\d\S*|#\S+|n/?a|nan|inf\w*)(?: \S{{1,8}}){{0,2}}$", re.I
)  # $ 42,81 | $/kW #REF!
_ENDS_IN_FIGURES = re.compile(r"(?<![^ ])[-($]*[\d,]*\.\d+[^A-Za-z]*$")  # the other columns of a wider table
_PRICED_ALREADY = re.compile(rf" (?:{_UNIT}) \(?-?[\d,]*\.\d+\)?(?: |$)", re.I)
_HOLDS_A_PRICE = re.compile(rf" (?:{_UNIT}) \S{{0,3}}\d", re.I)  # whether or not it can be read: $/kWh 0,0048
_ENDS_SENTENCE = re.compile(r"\b[a-z]+ \$\d[^$]*\.$")  # ... replacing the existing $0.27 adder.
_LONGEST_PRICE = 80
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
    remark: str | None = None
    cause: str = "cannot be read as a charge and its price"
    """Why it is not read, if it is not."""

    @property
    def broken(self) -> bool:
        """A price stands here, and cannot be read."""
        apart = len(self.row.cells) > 1 and self.words == self.row.text and is_unreadable(self.row.cells[-1].text)
        if self.priced or (len(self.row.cells) == 1 and _ENDS_SENTENCE.search(self.words[-40:])):
            return False
        return apart or _BROKEN_PRICE.search(f" {self.words[-40:]}") is not None

    @property
    def priced(self) -> bool:
        return self.figure is not None or self.terms is not None


def is_unit(text: str) -> bool:
    return bool(_ANY_UNIT.fullmatch(text))


def price_begins(row: Row) -> int | None:
    """Where in a row the price that ends it begins."""
    found = _LAST_PRICE.search(row.text, max(0, len(row.text) - _LONGEST_PRICE))
    return found.start() if found else None


def ends_in_price(row: Row) -> bool:
    return price_begins(row) is not None


def has_unit(row: Row) -> bool:
    return bool(_ANY_UNIT.search(row.text))


def with_other_terms(piece: Piece) -> Piece:
    """Any few words may stand in place of a price, where a unit shows that one is due."""
    found = None if piece.priced or piece.broken else _OTHER_TERMS.search(piece.words)
    return (
        Piece(piece.words[: found.start()], piece.row, unit_of(found["unit"]), terms=found["terms"]) if found else piece
    )


def pieces(row: Row, end: int) -> list[Piece] | None:
    """The first `end` characters of a row. None if it holds several prices that cannot be matched to labels."""
    text = row.text[:end]
    prices = list(_ANY_PRICE.finditer(text))
    if len(prices) > 1:
        between = [_ANY_UNIT.sub("", text[one.end() : other.start()]) for one, other in pairwise(prices)]
        if not any(words.strip() for words in between):
            return _stacked(row, text, prices)
        with_units = all(_LAST_UNIT.search(text[: price.start()].rstrip()[-20:]) for price in prices)
        is_run_on = (with_units and prices[-1].end() == len(text)) or len(parted(text)) >= len(prices)
        if is_run_on and all(sum(map(str.isalpha, words)) > 8 for words in between):
            return _run_on(row, text, prices)
    piece = _single(row, text)
    holds_more = len(prices) > 1 and (_ENDS_IN_FIGURES.search(piece.words) or len(parted(piece.words)) > 1)
    holds_more = holds_more or (not piece.unit and _PRICED_ALREADY.search(piece.words))
    holds_more = holds_more or (_HOLDS_A_PRICE.search(piece.words) and len(parted(piece.words)) > 1)
    return None if piece.priced and holds_more else [piece]


def _single(row: Row, text: str) -> Piece:
    found = _LAST_PRICE.search(text, max(0, len(text) - _LONGEST_PRICE))
    if found is None:
        unit = _LAST_UNIT.search(text)
        return Piece(text[: unit.start()], row, unit_of(unit[1])) if unit else Piece(text, row)
    unit = found["unit"] or found["terms_unit"] or ("$" if "$" in (found["bare"] or "") else None)
    if (after := found["unit_after"]) and unit in (None, "$", "¢"):
        unit = after if not after.lower().startswith(("/", "per")) else f"{unit or '$'} {after}"
    if found["bare"] and not unit and (found["plus"] or found["remark"]):
        return Piece(text, row)
    words = _CLIPPED_DIGIT.sub(r"\1", text[: found.start()])
    if found["unit"] and "$" in f"{found['minus']}{found['number']}" and unit_of(found["unit"]) not in UNITS:
        words, unit = f"{words} {unit}".strip(), "$"  # ... power poles - $/pole/year $ 39.14
    units = [at for at, cell in enumerate(row.cells[:-2]) if at and _ANY_UNIT.fullmatch(cell.text)]
    if found["bare"] and len(units) == 1:  # A column of remarks stands between the unit and the price.
        words, unit = " ".join(cell.text for cell in row.cells[: units[0]]), row.cells[units[0]].text
    piece = Piece(words, row, unit_of(unit) if unit else None, terms=found["terms"], per_30_days=bool(found["period"]))
    piece.remark = found["remark"] and found["remark"].strip()
    if not piece.terms:
        piece.terms = found["plus"]
        group = "number" if found["number"] else "bare"
        piece.figure = figure_in(row, *found.span(group), text=found[group].replace(" ", ""))
        if (
            piece.figure
            and piece.figure.value > 0
            and ("-" in (found["minus"] or "") or found["after"] or found["credit"])
        ):
            piece.figure = negated(piece.figure)
        piece.figure = piece.figure and in_dollars(piece.figure, unit or "")
    return piece


def _price(row: Row, words: str, unit: str | None, price: re.Match[str]) -> Piece:
    figure = figure_in(row, *price.span("number")) if price["number"] else None
    figure = figure and in_dollars(figure, unit or "")
    return Piece(words, row, unit and unit_of(unit), figure, price["terms"], bool(price["period"]))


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
        found.append(_price(row, label, unit[1] if unit else None, price))
        start = price.end()
    return found


def _stacked(row: Row, text: str, prices: list[re.Match[str]]) -> list[Piece] | None:
    """Several lines in one row: all their labels, then all their units, then all their prices."""
    words = text[: prices[0].start()]
    units = _ANY_UNIT.findall(words)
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
