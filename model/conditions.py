"""Who pays a charge. A condition is a name from the spellings, a band of demand, or words as they were printed.

`within X` and `outside X` name an area, `only X` and `not X` any other kind of customer, and `criteria (i)` a
sub-class. A band reads `under 1000 kW`, `from 1000 kW` or `1000 to 4999 kW`.
"""

import operator
import re
from decimal import Decimal

EITHER_OR = (
    ("rpp", "non_rpp"),
    ("class_b", "class_a"),
    ("non_wmp", "wmp"),
    ("non_interval_metered", "interval_metered"),
    ("year_round", "seasonal"),
    ("secondary_metered", "primary_metered"),
)
"""A customer is one of each pair, and the first unless we are told otherwise."""
ORDINARY = frozenset(first for first, _ in EITHER_OR)
OPPOSITE = dict(EITHER_OR) | {second: first for first, second in EITHER_OR}

_DENIALS = {"outside": "within", "not": "only"}
_NAMING = ("non_rpp", "class_b", "non_wmp", "interval_metered", "ev_charging", "criteria ", "within ", "outside ")
_BAND = re.compile(r"(?:(under|up to|over|from) |(\d+) to )(\d+) kW")
_BOUNDS = {"under": operator.lt, "up to": operator.le, "over": operator.gt, "from": operator.ge}


def split(applies_to: str) -> tuple[str, ...]:
    """From the warehouse's column."""
    return () if applies_to == "all" else tuple(applies_to.split(", "))


def joined(conditions: tuple[str, ...]) -> str:
    return ", ".join(conditions) or "all"


def affirmed(condition: str) -> str:
    """`within X` for `outside X`, which a customer meets by not being within."""
    first, _, rest = condition.partition(" ")
    return f"{_DENIALS[first]} {rest}" if first in _DENIALS else condition


def naming(conditions: tuple[str, ...]) -> tuple[str, ...]:
    """Those that every printing of a charge repeats. The model's lists leave out the rest."""
    return tuple(condition for condition in conditions if condition.startswith(_NAMING))


def is_band(condition: str) -> bool:
    return bool(_BAND.fullmatch(condition))


def in_band(condition: str, demand: Decimal) -> bool:
    """A band that ends at 999 kW takes all below 1,000."""
    found = _BAND.fullmatch(condition)
    if found is None:
        return False
    edge = int(found[3])
    if found[1]:
        return _BOUNDS[found[1]](demand, edge)
    return int(found[2]) <= demand and (demand < edge + 1 if edge % 10 == 9 else demand <= edge)
