"""A cell's value as its number format shows it."""

import operator
import re
from datetime import date, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from ....model.figure import LARGEST, MOST_PLACES, last_place, places_of, round_half_up
from ...marks import Mark
from ...rows import clean

# The formats that a workbook names by number alone. Only their decimals matter here, or that they are dates.
BUILT_IN: dict[int, str] = {
    **dict.fromkeys((1, 3, 5, 6, 37, 38, 41, 42), "0"),
    **dict.fromkeys((2, 4, 7, 8, 39, 40, 43, 44), "0.00"),
    **dict.fromkeys((14, 15, 16, 17, 22), "yyyy-mm-dd"),
    9: "0%",
    10: "0.00%",
}

_LITERAL = re.compile(r'"[^"]*"|\\.|\[[^\]]*\]|[_*].')  # the parts of a number format that are not digits
_SECTION = re.compile(r'((?:"[^"]*"|\\.|[_*].|[^;])*)(?:;|$)')
_UNSHOWN = re.compile(r'\[[^\]]*\]|[_*].|["\\]')
_CONDITION = re.compile(r"\[(<=|>=|<>|[<>=])(-?\d*\.?\d+)\]")  # [<1]
_COMPARE = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq}
_NEGATIVE = re.compile(r"^[$ ]*(?:[-−–]|\([$ ]*[#0?])|[#0?] ?(?:-|CR)\s*$", re.I)  # (0.00) | -0.00 | 0.00 CR
_THOUSANDS = re.compile(r"[0#?](,+)(?![0#?,])")  # #,##0, shows thousands
_NAMES_ITS_SCALE = re.compile(r"[0#?],+ ?(?:k|m{1,2}|b|bn|thousand|million)\b", re.I)
_DECIMALS = re.compile(r"\.([0#?]+)")
_DRAWN_POINT = re.compile(r"[0#]\.([0#]+)")  # 0"."00 shows cents as dollars
_DATE_PART = re.compile(r"d|y|mmm", re.I)
_LAST_SERIAL = 2_900_000  # in the year 9839


class Shown(NamedTuple):
    text: str
    stored: Decimal | None = None
    """The number behind the text, with its sign and in its unit."""
    marks: Mark = Mark.NONE
    doubt: str | None = None


class _Section(NamedTuple):
    """A format has one for each of positive numbers, negative ones and zero, or for each of its conditions."""

    places: int | None
    """None shows as many as the value has."""
    scale: Decimal
    suffix: str
    is_date: bool
    negates: bool
    marks: Mark
    condition: tuple[str, float] | None


@lru_cache(maxsize=1024)
def _sections(number_format: str) -> list[_Section]:
    count = _LITERAL.sub("", number_format).count(";") + 1
    return [_section(each, count > 1) for each in _SECTION.findall(number_format)[: min(count, 3)]]


def _section(text: str, one_of_several: bool) -> _Section:
    pattern, shown = _LITERAL.sub("", text), _UNSHOWN.sub("", text)
    if "E+" in pattern.upper() or not ("0" in pattern or "#" in pattern):
        places = None
    else:
        places = min(len(decimals[1]), MOST_PLACES) if (decimals := _DECIMALS.search(pattern)) else 0
    scale = Decimal(100 if "%" in pattern else 1)  # A quoted sign does not scale.
    if commas := _THOUSANDS.search(pattern):
        places, scale = (0, scale) if _NAMES_ITS_SCALE.search(shown) else (places, scale / 1000 ** len(commas[1]))
    if "." not in pattern and (drawn := _DRAWN_POINT.search(shown)):
        places, scale = len(drawn[1]), scale / 10 ** len(drawn[1])
    marks = Mark.HIDDEN_CELL if one_of_several and not shown.strip() else Mark.NONE
    condition = _CONDITION.search(text)
    return _Section(
        places, scale, "%" if "%" in shown else "¢" * ("¢" in shown), bool(_DATE_PART.search(pattern)),
        bool(_NEGATIVE.search(shown)), marks | (Mark.RED if "[red]" in text.lower() else Mark.NONE),
        (condition[1], float(condition[2])) if condition else None,
    )  # fmt: skip


def _section_for(value: float, sections: list[_Section]) -> _Section:
    if not sections[0].condition:
        return sections[1] if value < 0 and len(sections) > 1 else sections[0]
    met = (s for s in sections if not s.condition or _COMPARE.get(s.condition[0], operator.ne)(value, s.condition[1]))
    return next(met, sections[-1])


def serial_date(serial: float, from_1904: bool) -> str:
    return ((date(1904, 1, 1) if from_1904 else date(1899, 12, 30)) + timedelta(int(serial))).isoformat()


@lru_cache(maxsize=16384, typed=True)
def display(value: object, number_format: str, from_1904: bool = False) -> Shown:
    if isinstance(value, date):
        return Shown(value.isoformat()[:10])
    if isinstance(value, bool):
        return Shown(str(value).upper())
    if not isinstance(value, int | float) or not abs(value) < float(LARGEST):
        return Shown(clean(str(value)))
    sections = _sections(number_format)
    section = _section_for(value, sections)
    if section.is_date and 0 <= value < _LAST_SERIAL:
        return Shown(serial_date(value, from_1904) if value >= 1 else "")
    stored = round_half_up(Decimal(f"{value:.15g}") * section.scale, MOST_PLACES)
    stored = -abs(stored) if section.negates else stored
    places = places_of(stored) if section.places is None else section.places
    shown = round_half_up(stored, places)
    if abs(stored - shown) < last_place(places + 4):  # binary noise, as in 4754.29999999981
        stored = shown
    is_bare = shown < 0 and section is not sections[0] and not (section.negates or section.marks or section.condition)
    doubt = "its cell holds a negative number, and its format shows no sign" if is_bare else None
    return Shown(f"{shown + 0:f}{section.suffix}", stored + 0, section.marks, doubt)
