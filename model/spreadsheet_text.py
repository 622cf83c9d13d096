"""Keep a filing's text from being run as a formula."""

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def looks_like_formula(text: str) -> bool:
    return text.startswith(_FORMULA_STARTS)


def inert(text: str) -> str:
    """For CSV, which has no other way to say that a cell is text."""
    return f"'{text}" if looks_like_formula(text) else text
