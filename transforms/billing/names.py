"""Find the territory and the class that a user means. A near miss is suggested, never taken."""

import re
from collections.abc import Iterable, Mapping
from difflib import get_close_matches

from ...model.errors import RatecheckError
from ...model.rate_classes import class_key
from ...model.words import respelled
from ..normalise.class_names import ClassNames
from ..normalise.distributors import find_distributor, listed, name_and_zone, name_key, territory_of

_WORD = re.compile(r"\w+")
_MOST_LISTED = 12


def find_territory(ldc: str, zone: str | None, territories: Mapping[str, set[str]]) -> str:
    """`territories` are those of each distributor that has a tariff."""
    everywhere = {territory for own in territories.values() for territory in own}
    if zone is None and ldc in everywhere:
        return ldc
    ldc, zone = name_and_zone(ldc)[0], zone or name_and_zone(ldc)[1]
    entry = listed().get(name_key(ldc))
    if entry and entry.successor and (merged := territory_of(entry.successor, entry.zone)) in everywhere:
        return merged
    by_zone = [territory for territory in everywhere if _has_words(territory, ldc)]
    if zone is None and len(by_zone) == 1:  # "Midland" is now a rate zone.
        return by_zone[0]
    name = find_distributor(ldc, territories)
    own = sorted(territories[name])
    zones = {territory: territory.removeprefix(f"{name}, ") for territory in own}
    if zone is None:
        fits = [name] if name in own else own
    else:
        fits = [each for each in own if each == territory_of(name, zone)] or [
            each for each in own if each != name and _has_words(zones[each], zone)
        ]
    if len(fits) != 1:
        problem = f"no rate zone {zone!r}" if zone and not fits else "several rate zones"
        raise RatecheckError(f"{name} has {problem}. Give --zone. {_suggest(zone or '', zones.values())}")
    return fits[0]


def find_class(typed: str, names: list[str]) -> str:
    """By its name in any usual spelling, by its `class_key`, or by words that only one class has."""
    misspelt = respelled(typed, surely=True) != typed and typed not in names
    if _WORD.search(typed) and not misspelt and (resolved := ClassNames(names).resolve(typed)) in names:
        return resolved
    fits = [name for name in names if class_key(name) == typed.lower()]
    fits = fits or [name for name in names if _has_words(name, typed)]
    if len(fits) != 1:
        problem = "several classes named like" if fits else "no class"
        raise RatecheckError(f"the tariff has {problem} {typed!r}. {_suggest(typed, fits or names)}")
    return fits[0]


def _has_words(name: str, typed: str) -> bool:
    words = set(_WORD.findall(typed.lower()))
    return bool(words) and words <= set(_WORD.findall(name.lower()))


def _suggest(typed: str, names: Iterable[str]) -> str:
    """A name is compared over as many words as were typed, so that "sentinal" finds "SENTINEL LIGHTING"."""
    names, count = list(names), len(typed.split())
    starts = {name: " ".join(name.lower().split()[:count]) for name in names}
    close = get_close_matches(typed.lower(), set(starts.values()), n=3, cutoff=0.7) if count else []
    if near := [name for start in close for name in names if starts[name] == start]:
        return f"Did you mean {' or '.join(map(repr, near[:_MOST_LISTED]))}?"
    more = f" and {len(names) - _MOST_LISTED} more" if len(names) > _MOST_LISTED else ""
    return f"It has {', '.join(map(repr, names[:_MOST_LISTED]))}{more}."
