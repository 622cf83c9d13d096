"""A cell's value as its number format shows it."""

import re
from datetime import date, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from ....model.figure import LARGEST, MOST_PLACES, last_place, places_of, round_half_up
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
_DECIMALS = re.compile(r"\.([0#?]+)")
_DATE_PART = re.compile(r"d|y|mmm", re.I)
_LAST_SERIAL = 2_900_000  # in the year 9839


class _Format(NamedTuple):
    places: int | None
    """None shows as many as the value has."""
    scale: int
    suffix: str
    is_date: bool


@lru_cache(maxsize=1024)
def _parsed(number_format: str) -> _Format:
    pattern = _LITERAL.sub("", number_format).split(";")[0]
    if "E+" in pattern.upper() or not ("0" in pattern or "#" in pattern):
        places = None
    else:
        places = min(len(decimals[1]), MOST_PLACES) if (decimals := _DECIMALS.search(pattern)) else 0
    percent = "%" in pattern or '"%"' in number_format or "\\%" in number_format  # A quoted sign does not scale.
    return _Format(places, 100 if "%" in pattern else 1, "%" * percent, bool(_DATE_PART.search(pattern)))


def serial_date(serial: float, from_1904: bool) -> str:
    return ((date(1904, 1, 1) if from_1904 else date(1899, 12, 30)) + timedelta(int(serial))).isoformat()


@lru_cache(maxsize=16384, typed=True)
def display(value: object, number_format: str, from_1904: bool = False) -> tuple[str, Decimal | None]:
    """A value at its displayed precision, and the number stored behind it."""
    if isinstance(value, date):
        return value.isoformat()[:10], None
    if isinstance(value, bool):
        return str(value).upper(), None
    if not isinstance(value, int | float) or not abs(value) < float(LARGEST):
        return clean(str(value)), None
    places, scale, suffix, is_date = _parsed(number_format)
    if is_date and 0 <= value < _LAST_SERIAL:
        return serial_date(value, from_1904) if value >= 1 else "", None
    stored = round_half_up(Decimal(f"{value:.15g}") * scale, MOST_PLACES)
    places = places_of(stored) if places is None else places
    shown = round_half_up(stored, places)
    if abs(stored - shown) < last_place(places + 4):  # binary noise, as in 4754.29999999981
        stored = shown
    return f"{shown + 0:f}{suffix}", stored
