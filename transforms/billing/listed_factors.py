"""Which of a tariff's loss factors are a class's, and which of those fit a customer's size."""

import re
from collections.abc import Sequence
from decimal import Decimal

from ...model.conditions import in_band
from ...model.rate_classes import folded, known_class
from ..normalise.class_names import ClassNames
from ..normalise.payers import bands_of
from .conditions import Line

LARGE_KW = 5000
_FOR_LARGE = re.compile(r">|greater|\bover\b|large", re.I)  # where the size itself is clipped or smudged
_FOR_SMALL = re.compile(r"<|\bless\b|under", re.I)
_PARTS = re.compile(r" ?- |[():;]|, | for ")
_LISTED = re.compile(r" and | & ")
_KIND = re.compile(r"(?:total|distribution|supply facilities)? ?loss factors?|\bTLF\b|\bsee notes?\b.*|^\W*$", re.I)
_METERING = re.compile(r"\b(?:primary|secondary)\b", re.I)
_CODE = re.compile(r"[A-Z][A-Za-z]?[A-Z\d][A-Za-z\d]{0,2}|[A-Z][a-z]{1,3}(?<!Use)")  # R1 | GSe | AUGd | Dgen


def for_class(listed: Sequence[Line], rate_class: str | None) -> list[Line]:
    """Those that name the class, or else those that name none. Another class's is never borrowed."""
    own = [line for line in listed if rate_class and _names(line.description, rate_class)]
    return own or [line for line in listed if _is_general(line.description)]


def for_size(listed: Sequence[Line], demand: Decimal | None, large: bool) -> list[Line]:
    """`large` stands in for a demand that is not known, or that lies on the edge of two bands."""

    def fits(description: str) -> bool:
        bands = bands_of(description)[0]
        if any(map(known_class, _subjects(description))):
            return True  # The size is part of the class's name.
        if bands and demand and not any(str(demand.to_integral_value()) == band.split()[-2] for band in bands):
            return all(in_band(band, demand) for band in bands)
        return not (_FOR_SMALL if large else _FOR_LARGE).search(description)

    return [line for line in listed if fits(line.description)]


def _subjects(description: str) -> list[str]:
    """What a label says besides that it is a loss factor."""
    return [subject for part in _PARTS.split(description) if (subject := _KIND.sub("", part).strip(" *"))]


def _is_general(description: str) -> bool:
    subjects = _subjects(description)
    if any(known_class(subject) or _CODE.fullmatch(subject) for subject in subjects):
        return False
    return all(map(_is_size_or_metering, subjects))


def _is_size_or_metering(subject: str) -> bool:
    return bool(_METERING.search(subject) or bands_of(subject)[0]) or sum(map(str.isalpha, subject)) < 4


def _names(description: str, rate_class: str) -> bool:
    subjects = _subjects(description)
    codes, own = (
        {part.upper() for part in parts if _CODE.fullmatch(part)} for parts in (subjects, _subjects(rate_class)[1:])
    )
    if codes and own:
        return bool(codes & own)
    if codes and not any(map(known_class, codes)):
        return bool(codes & set(rate_class.upper().split()))
    names = ClassNames([rate_class])
    subjects += [each for subject in subjects for each in _LISTED.split(subject)]
    whole = folded(rate_class) == folded(description)
    return whole or any(names.resolve(subject) == rate_class for subject in subjects if len(subject) > 2)
