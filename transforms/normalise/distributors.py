"""The names of distributors and rate zones, however they are spelt."""

import re
import tomllib
from collections.abc import Collection, Sequence
from difflib import get_close_matches
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ...model.errors import RatecheckError

_MOST_NAMED = 6
TABLE = Path(__file__).with_name("distributors.toml")

_ASIDE = re.compile(r"\((?:formerly|[\"“]).*?\)")  # Enova Power Corp. (formerly Waterloo North Hydro)
_WORD = re.compile(r"[\w+]+")
_LEGAL_WORDS = {"the", "inc", "incorporated", "ltd", "limited", "corp", "corporation", "co", "company", "lp"}
# Oakville Hydro Electricity Distribution | Toronto Hydro Electric System | Hydro One Networks
_TRADE_ENDING = re.compile(r"(?<=\w)(?: (?:electric(?:ity)?|distribution|systems?|networks))+$")
_ZONE_WORDS = {"for", "former", "main", "rate", "zone", "service", "area", "district"}
_TRADE_WORDS = {"hydro", "power", "energy", "utility", "utilities", "regional", "public", "puc"}
# Alectra Utilities Corporation-Brampton Rate Zone | Entegrus Powerlines Inc. - For Former St. Thomas Energy Rate Zone
_ZONE_ENDING = r" (?:rate zone|service area|rate district)\)?"
_ZONED_NAMES = (
    re.compile(rf"(.+?\b(?:inc|ltd|limited|corp|corporation)\b\.?) ?[-–(,] ?(.+?){_ZONE_ENDING}", re.I),
    re.compile(rf"(.+?)(?: [-–] | \()(.+?){_ZONE_ENDING}", re.I),
    re.compile(rf"(.+)[-–](.+?){_ZONE_ENDING}", re.I),
)


class Distributor(NamedTuple):
    name: str
    aliases: Sequence[str] = ()
    licence: str | None = None
    successor: str | None = None
    zone: str | None = None
    confirmed: bool = True


@cache
def listed() -> dict[str, Distributor]:
    """By the key of each name and alias."""
    entries = tomllib.loads(TABLE.read_text(encoding="utf-8"))
    distributors = [Distributor(name, **entry) for name, entry in entries.items()]
    return {name_key(name): each for each in distributors for name in (each.name, *each.aliases)}


def name_and_zone(name: str) -> tuple[str, str | None]:
    found = next(filter(None, (pattern.fullmatch(name) for pattern in _ZONED_NAMES)), None)
    return (found[1].strip(), found[2]) if found else (name, None)


@cache
def name_key(name: str) -> str:
    """What the spellings of one name share: "oakville hydro"."""
    words = _WORD.findall(_ASIDE.sub("", name_and_zone(name)[0]).lower().replace("&", " and "))
    return _TRADE_ENDING.sub("", " ".join(word for word in words if word not in _LEGAL_WORDS)) or name.lower()


@cache
def territory_of(ldc: str, zone: str | None) -> str:
    """One name for the area that a tariff covers. A distributor names its own zone only once it has a second one."""
    place = _place(zone or "")
    return ldc if place in ("", _place(ldc)) else f"{ldc}, {place.title()}"


def find_distributor(text: str, names: Collection[str]) -> str:
    """The one of these names that a user means by a name, an alias or a part of one."""
    key = name_key(text)
    entry = listed().get(key)
    exact = [name for name in names if name_key(name) == key or (entry and entry.name == name)]
    fits = sorted(exact or [name for name in names if key in name_key(name) or text.lower() in name.lower()])
    if len(fits) == 1:
        return fits[0]
    if fits:
        raise RatecheckError(f"{text!r} could be {' or '.join(fits[:_MOST_NAMED])}. Give more of the name")
    spellings = {part: name for name in sorted(names) for part in (name_key(name), name_key(name).split()[0])}
    near = dict.fromkeys(spellings[part] for part in get_close_matches(key, spellings))
    advice = f"Did you mean {' or '.join(near)}?" if near else "The view `distributors` lists them"
    raise RatecheckError(f"the warehouse has no tariff of {text!r}. {advice}")


def _place(name: str) -> str:
    return " ".join(word for word in name_key(name).split() if word not in _ZONE_WORDS | _TRADE_WORDS)
