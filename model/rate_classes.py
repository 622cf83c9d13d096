"""The rate classes, and their spellings."""

import re
from functools import lru_cache

_GENERAL = r"(?:general service|gen\.? serv\w*|gs)"

# The first pattern that matches the start of a name decides.
CLASS_SPELLINGS: dict[str, str] = {
    "standby": r"stand-?by",  # Standby Power - APPROVED ON AN INTERIM BASIS
    "microfit": r"micro-?fit",  # microFIT Generator
    "sentinel": r"sentinel",  # Sentinel Lights
    "street_lighting": r"street ?light",  # Street Lighting
    "unmetered": r"un-?metered|(?:small )?scattered load|usl\b",  # UNMETERED & SCATTERED LOADS
    "large_use": rf"large use|{_GENERAL}\W*(?:>=?|greater than|over|equal to or greater than) ?5,?000",  # LARGE USER
    "gs_under_50": rf"(?:urban )?{_GENERAL}\W*(?:<|less than|under|below|energy billed)|small commercial",  # GS < 50 kW
    "gs_over_50": rf"(?:urban )?{_GENERAL}\W*(?:>|\d|greater|over|above|equal|demand|interm)|intermediate",  # GS > 50
    "residential": r"(?:[\w-]+ ){0,3}residential|seasonal|(?:urban|medium|low|high) density",  # URBAN DENSITY - UR
    "other": rf"{_GENERAL}\b|embedded distributor|sub[- ]?transmission|distributed generation|co-?generation"
    r"|energy from waste|farm\b",
}
_CLASS_PATTERNS = [(key, re.compile(pattern, re.I)) for key, pattern in CLASS_SPELLINGS.items()]

CLASS_KEYS = tuple(CLASS_SPELLINGS)


@lru_cache(maxsize=8192)
def known_class(name: str) -> str | None:
    """The key of the class that a name begins with, or None if it does not look like a class."""
    return next((key for key, pattern in _CLASS_PATTERNS if pattern.match(name)), None)


def class_key(name: str | None) -> str | None:
    return None if name is None else known_class(name) or "other"
