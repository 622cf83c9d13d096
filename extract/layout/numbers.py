"""The grammar of printed numbers and their units."""

import re
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache

from ...model.figure import LARGEST, MOST_PLACES, Figure, Source
from ..marks import mark_figure
from ..rows import Cell, Row

_DIGITS = r"(?:[1-9][0-9]{0,2}(?:,[0-9]{3})+|[0-9]+)(?:\.[0-9]+)?|\.[0-9]+"

# 1,234.50 | -$ 0.48 | $ -3 | ($0.0004) | $ (1.19) | (2.2)% | (29.3%) | 9.00 %
_BRACKETED = rf"(?:\$ ?)?\( ?(?:\$ ?)?(?:{_DIGITS})%? ?\)%?"
NUMBER = rf"(?:{_BRACKETED}|(?:- ?\$ ?|\$ ?-|\$ ?|[-+])?(?:{_DIGITS})(?: ?%(?! ?[A-Za-z])|%)?)"
_NUMBER = re.compile(NUMBER)
_MAGNITUDE = re.compile(_DIGITS)
YEAR = re.compile(r"(?<![^ (])20[0-3]\d(?![^ )])")
YEARS = re.compile(r"(?<!\d)20[0-3]\d(?!\d)")
"""However they are punctuated."""

_UNIT_SPELLINGS = {"kwh": "$/kWh", "kw": "$/kW", "kva": "$/kVA", "cust": "$/cust.", "customer": "$/cust."}
_UNIT_SPELLINGS["mwh"] = "$/kWh"
_UNDERSTOOD = ("month", "mo", "mth", "connection", "conn", "account")
"""Every fixed charge is for a month, and for an account or a connection."""
_PER = re.compile(r"/|\bper\b", re.I)
_CENTS = re.compile(r"¢|c(?:ents?\b|/)", re.I)
_UNIT_WORD = re.compile(r"kwh|kw|kva|customer|cust", re.I)


def parse_figure(text: str, source: Source) -> Figure | None:
    """The figure that the whole of `text` spells, or None."""
    spelled = _value_and_places(text)
    return spelled and Figure(text, *spelled, source, "%" in text)


@lru_cache(maxsize=16384)
def _value_and_places(text: str) -> tuple[Decimal, int] | None:
    digits = _MAGNITUDE.search(text) if _NUMBER.fullmatch(text) else None
    if digits is None:
        return None
    value = Decimal(digits[0].replace(",", ""))
    places = len(digits[0].partition(".")[2])
    if value >= LARGEST or places > 2 * MOST_PLACES:
        return None
    if places > MOST_PLACES:
        value, places = round(value, MOST_PLACES), MOST_PLACES
    return -value if value and ("-" in text or "(" in text) else value, places


def figure_in(row: Row, start: int, end: int, text: str | None = None) -> Figure | None:
    """The figure at these characters of a row. `text` is a mended spelling."""
    return figure_of(text or row.text[start:end], row.cell_at(end - 1), row)


def figure_of(text: str, cell: Cell, row: Row) -> Figure | None:
    """With all that its cell knows."""
    figure = parse_figure(text, cell.source)
    if figure is not None:
        figure.doubt, figure.ocr = cell.doubt, row.ocr
        if cell.stored is not None:
            figure.value = -abs(cell.stored) if figure.value < 0 else cell.stored
        if cell.marks:
            mark_figure(figure, cell.marks)
    return figure


def negated(figure: Figure) -> Figure:
    """With the accounting minus that stands apart from it."""
    return replace(figure, text=f"- {figure.text}", value=0 - figure.value, red=False)


def as_displayed(figure: Figure) -> Figure:
    """Workforms differ in which cents they round away, so a workbook is held to no finer digits than its printout."""
    figure.value = figure.printed
    return figure


def unit_of(text: str) -> str:
    """One that is not known is kept as printed. A price in cents, or for a MWh, must be `in_dollars` too."""
    per = [word.strip(" .") for word in _PER.split(text)[1:] if word.strip(" .").lower() not in _UNDERSTOOD]
    if not per:
        word = _UNIT_WORD.search(text)
        return _UNIT_SPELLINGS[word[0].lower()] if word else "%" if "%" in text else "$"
    return (len(per) == 1 and _UNIT_SPELLINGS.get(per[0].lower())) or f"$/{'/'.join(per)}"


def in_dollars(figure: Figure, unit: str) -> Figure:
    """A price in cents as dollars, and one for a MWh as for a kWh. Its text stays as printed, and says so."""
    shift = 2 * bool(_CENTS.match(unit)) + 3 * ("mwh" in unit.lower())
    if shift:
        figure.text, figure.value = f"{figure.text} {unit}", figure.value.scaleb(-shift)
        figure.places = min(figure.places + shift, MOST_PLACES)
    return figure
