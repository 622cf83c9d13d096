"""A rate that is copied from another document is the same in both."""

from decimal import ROUND_DOWN

from ...model.charges import tariff_places
from ...model.comparison import Check, Comparison
from ...model.figure import last_place, round_half_up
from ...model.history import Rate
from .cross_checks import CrossChecks


def hold_copy(book: CrossChecks, check: Check, copy: Rate, original: Rate) -> Comparison:
    source = book.leaf(original)
    working = {"name": copy.description, "value": original.shown, "formula": source["name"], "inputs": [source]}
    within = (min(copy.value, original.value), max(copy.value, original.value)) if _rounded(copy, original) else None
    comparison = book.hold(check, copy, original.value, working, within)
    book.proves(comparison, copy._replace(doubt=copy.doubt or _unlike(copy, original)), original)
    return comparison


def differ(copy: Rate, original: Rate) -> bool:
    return (
        copy.rate != original.rate
        and not _rounded(copy, original)
        and not (copy.doubt or original.doubt or _unlike(copy, original))
    )


def _by_places(one: Rate, other: Rate) -> tuple[Rate, Rate, int]:
    """The one with fewer decimals, the one with more, and how many the first has."""
    short, full = sorted((one, other), key=lambda rate: rate.places or 0)
    return short, full, short.places or 0


def _rounded(one: Rate, other: Rate) -> bool:
    """A model shows 0.2022 where the tariff has 0.20219."""
    short, full, places = _by_places(one, other)
    return places >= tariff_places(short.unit) and round_half_up(full.value, places) == short.rate


def _unlike(copy: Rate, original: Rate) -> str | None:
    """Why the two may not have been read as the same thing."""
    if (copy.unit, copy.per_30_days) != (original.unit, original.per_30_days):
        return "the two are read in different units"
    short, full, places = _by_places(copy, original)
    shortened = (full.value.quantize(last_place(places), ROUND_DOWN), round_half_up(full.value, places))
    if places < tariff_places(short.unit) and short.rate in shortened:
        return "one of the two shows too few decimals"
    return None
