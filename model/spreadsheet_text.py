"""Keep a filing's text from being run as a formula, or obeyed by a terminal."""

import re

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def looks_like_formula(text: str) -> bool:
    return text.startswith(_FORMULA_STARTS)


def without_controls(text: str) -> str:
    """Line feeds stay."""
    return _CONTROL.sub(" ", text)


def inert(text: str) -> str:
    """For CSV, which has no other way to say that a cell is text."""
    return without_controls(f"'{text}" if looks_like_formula(text) else text)
