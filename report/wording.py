"""Figures, counts and names as a reader should see them."""

import hashlib
import re
import unicodedata
from datetime import date
from decimal import Decimal

from ..model.figure import round_half_up, show

VERDICTS = {
    "agrees": "Agrees",
    "rounding": "Within rounding",
    "differs": "Differs",
    "doubtful": "Reading in doubt",
    "not_checked": "Not checked",
}

_FOLDER = re.compile(r".*[/\\]", re.S)  # inbox/2026/
_UNSAFE_IN_A_NAME = re.compile(r"[^a-z0-9]+")
_UNIT = re.compile(r"\bK([WV])(H|A)?\b", re.I)  # Kw, KWH, Kva
_SMALL_WORD = re.compile(r"(?<= )(?:To|And|Or|Of|For|With|The)\b")
_WORD = re.compile(r"[A-Z][A-Z']{3,}|\b(?:USE|TO|AND|OR|OF|FOR|THE|NON|LOW|SUB)\b")  # shorter ones are initials: GS, UR
_FIGURE = re.compile(r"-?\d[\d,]*(?:\.\d+)?%?")  # -1,234.50
_QUOTED_NAME = re.compile(r"`([^`]*)`")
_SHOUTED = re.compile(r"\b[A-Z]{5,}\b")  # RESIDENTIAL


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def spelt_out(text: str) -> str:
    """A name that is quoted for programmers, as words: `wholesale_market` is "wholesale market"."""
    return _QUOTED_NAME.sub(lambda name: name[1].replace("_", " "), text)


def class_title(name: str | None) -> str:
    """Tariffs print a class in capitals: "GENERAL SERVICE 50 TO 4,999 KW" is "General Service 50 to 4,999 kW"."""
    if not name or not _SHOUTED.search(name):
        return name or ""
    name = _SMALL_WORD.sub(lambda word: word[0].lower(), _WORD.sub(lambda word: word[0].capitalize(), name))
    return _UNIT.sub(lambda unit: "k" + unit[1].upper() + (unit[2] or "").upper().replace("H", "h"), name)


def figure(value: Decimal, places: int = 0, signed: bool = False) -> str:
    """With a true minus sign, which lines up with a plus."""
    return ("−" if value < 0 else "+" if signed and value else "") + show(abs(value), places)


def dollars(value: Decimal, signed: bool = False) -> str:
    value = round_half_up(value, 2)
    return ("−" if value < 0 else "+" if signed and value else "") + "$" + show(abs(value), 2)


def percent(share: Decimal) -> str:
    return figure(round_half_up(share * 100, 1), 1, signed=True) + "%"


def value_of(text: object) -> Decimal | None:
    """The number in a working's value, such as "1,234.50" or "1.3%". None for words or a date."""
    return Decimal(text.replace(",", "").rstrip("%")) if isinstance(text, str) and _FIGURE.fullmatch(text) else None


def shortened(text: str, places: int) -> str:
    """A figure's decimals past these are given as an ellipsis."""
    return re.sub(rf"(\.\d{{{places}}})\d+", r"\1…", text)


def places_in(printed: str | None) -> int:
    return 0 if value_of(printed) is None else len(str(printed).rstrip("%").partition(".")[2])


def expected(value: Decimal | str, printed: str) -> str:
    """A recomputed value in the manner of the figure that it is held against."""
    digits = _FIGURE.search(printed)
    places = places_in(digits[0]) if digits else 0
    return figure(round_half_up(Decimal(value), max(places, 6)), places) + "%" * ("%" in printed)


def long_date(day: date) -> str:
    return f"{day:%B} {day.day}, {day.year}"


def file_name(path: str) -> str:
    return _FOLDER.sub("", path)


def safe_name(words: str, identity: str) -> str:
    """A file name that any system accepts. The digest keeps apart two things whose words come out the same."""
    letters = unicodedata.normalize("NFKD", words).encode("ascii", "ignore").decode().lower()
    slug = _UNSAFE_IN_A_NAME.sub("-", letters)[:70].strip("-") or "unnamed"
    return f"{slug}-{hashlib.sha256(identity.encode()).hexdigest()[:8]}"
