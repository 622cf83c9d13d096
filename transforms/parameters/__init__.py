"""Reference values that change from year to year, read from dated and cited data files.

A value has a first day, and a last unless it is a standing rule. Outside them it is unknown: last year's is never
carried forward.
A run with nothing new asks for `fingerprint`, so this module imports nothing heavy.
"""

import hashlib
import tomllib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from difflib import get_close_matches
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from ...model.errors import RatecheckError
from ...model.own_files import Files

_BUILT_IN = Path(__file__).parent

# An application is prepared up to a year ahead, on figures up to a year old. A late order uses newer ones.
_LOOK_BACK, _LOOK_AHEAD = timedelta(days=730), timedelta(days=184)


class Kind(NamedTuple):
    unit: str
    most: Decimal
    """A larger value is in the wrong unit: 13 for 13%, or cents for dollars."""
    checked: bool = True
    """Filings are checked against it. The others only price a bill."""


_SHARE = Kind("a fraction, such as 0.13 for 13%", Decimal(1))
_INDEX = Kind("a fraction, such as 0.037 for 3.7%", Decimal("0.2"))
_PRICE = Kind("$/kWh, such as 0.098", Decimal(1))
_LEVY = Kind("$/kWh, such as 0.0041", Decimal("0.05"))
_MONTHLY = Kind("$ a month, such as 0.42", Decimal(10))
_THRESHOLD = Kind("kWh a month", Decimal(100_000), checked=False)
_PROFILE = _SHARE._replace(checked=False)

KINDS: dict[str, Kind] = {
    **dict.fromkeys(("wholesale_market", "capacity_recovery", "rural_protection", "debt_retirement"), _LEVY),
    **dict.fromkeys(("standard_supply", "smart_metering_entity"), _MONTHLY),
    **dict.fromkeys(("ev_share", "tax", "rebate", "clean_energy_benefit"), _SHARE),
    **dict.fromkeys(("inflation", "productivity", "stretch_least", "stretch_most", "stretch_step"), _INDEX),
    **dict.fromkeys(("tou_off_peak", "tou_mid_peak", "tou_on_peak", "tier_1", "tier_2"), _PRICE),
    **dict.fromkeys(("ulo_overnight", "ulo_off_peak", "ulo_mid_peak", "ulo_on_peak"), _PRICE),
    **dict.fromkeys(("threshold_summer", "threshold_winter", "threshold_non_residential"), _THRESHOLD),
    **dict.fromkeys(("tou_off_peak_share", "tou_mid_peak_share", "tou_on_peak_share"), _PROFILE),
    **dict.fromkeys(("ulo_overnight_share", "ulo_off_peak_share", "ulo_mid_peak_share", "ulo_on_peak_share"), _PROFILE),
    "distribution_cap": Kind("$ a month, such as 42.88", Decimal(1000), checked=False),
}
_FIELDS = {
    "from": (date, "a date without quotes, such as 2027-01-01"),
    "to": (date, "a date without quotes, such as 2027-12-31"),
    "source": (str, "text in quotes that says where the values come from"),
    "confirmed": (bool, "true or false"),
}


class Parameter(NamedTuple):
    name: str
    value: Decimal
    start: date
    end: date
    """Its last day."""
    source: str
    confirmed: bool
    """An unconfirmed value may raise a note, and never more."""

    def overlaps(self, start: date, end: date) -> bool:
        return self.start <= end and start <= self.end


@dataclass(frozen=True, slots=True)
class Parameters:
    values: tuple[Parameter, ...]
    """Where two cover one day, the earlier in this list holds."""

    def on(self, name: str, day: date | None) -> Parameter | None:
        return next((value for value in self.named(name) if day and value.overlaps(day, day)), None)

    def last_before(self, name: str, day: date) -> Parameter | None:
        return max((value for value in self.named(name) if value.end < day), key=lambda value: value.end, default=None)

    def named(self, name: str) -> list[Parameter]:
        return [value for value in self.values if value.name == name]


@lru_cache(maxsize=4)
def all_parameters(own: Files = ()) -> Parameters:
    """Every value: the user's, then the built-in ones."""
    return Parameters(_read(own) + _built_in())


@lru_cache(maxsize=256)
def parameters_for(effective_on: date | None, own: Files = ()) -> Parameters:
    """All that a check may know about a document of this date, so that `fingerprint` covers whatever it uses."""
    if (day := effective_on) is None:
        return Parameters(())
    start, end = max(day, date.min + _LOOK_BACK) - _LOOK_BACK, min(day, date.max - _LOOK_AHEAD) + _LOOK_AHEAD
    values = all_parameters(own).values
    return Parameters(tuple(value for value in values if KINDS[value.name].checked and value.overlaps(start, end)))


@lru_cache(maxsize=256)
def fingerprint(on: date | None, own: Files = ()) -> str:
    """A digest that changes only when a parameter does that can affect a document effective on this date."""
    by_name = sorted(parameters_for(on, own).values, key=lambda value: value.name)
    return hashlib.sha256(repr(by_name).encode()).hexdigest()[:16]


def parse_value(name: str, value: Any) -> Decimal:
    """A parameter's value, or a ValueError that says what is wrong with its name or its size."""
    if name not in KINDS:
        near = get_close_matches(name, [*KINDS, *_FIELDS], n=1)
        raise ValueError(
            f"`{name}` is not a parameter. " + (f"Did you mean `{near[0]}`?" if near else f"Use {', '.join(KINDS)}.")
        )
    kind = KINDS[name]
    if type(value) not in (int, Decimal) or not Decimal(value).is_finite() or not 0 <= value <= kind.most:
        shown = repr(value) if isinstance(value, str) else value
        raise ValueError(f"`{name}` is {shown}; it must be a number from 0 to {kind.most} ({kind.unit}).")
    return Decimal(value)


@cache
def _built_in() -> tuple[Parameter, ...]:
    return _read((str(path), path.read_bytes()) for path in sorted(_BUILT_IN.glob("*.toml")))


def _read(files: Iterable[tuple[str, bytes]]) -> tuple[Parameter, ...]:
    found: dict[str, list[tuple[Parameter, str]]] = {}
    for path, content in files:
        for value in _parse(path, content):
            for other, other_path in found.setdefault(value.name, []):
                if other.overlaps(value.start, value.end):
                    day = max(value.start, other.start)
                    raise RatecheckError(f"{path}: `{value.name}` on {day} is already given in {other_path}.")
            found[value.name].append((value, path))
    return tuple(sorted(value for values in found.values() for value, _ in values))


def _parse(path: str, content: bytes) -> Iterator[Parameter]:
    try:
        document = tomllib.loads(content.decode("utf-8-sig"), parse_float=Decimal)
    except ValueError as error:
        raise RatecheckError(f"{path}: not valid TOML in UTF-8: {error}") from error
    periods = document.pop("period", [])
    if document or not isinstance(periods, list) or not all(isinstance(period, dict) for period in periods):
        raise RatecheckError(f"{path}: `{next(iter(document), 'period')}` must stand under a [[period]] heading.")
    for number, period in enumerate(periods, 1):
        try:
            yield from _period(period)
        except ValueError as error:
            raise RatecheckError(f"{path}, period {number}: {error}") from error


def _period(period: dict[str, Any]) -> list[Parameter]:
    values = {name: parse_value(name, value) for name, value in period.items() if name not in _FIELDS}
    period = {"to": date.max} | period
    for name, (kind, wording) in _FIELDS.items():
        if type(period.get(name)) is not kind or period[name] == "":
            raise ValueError(f"it needs `{name}`: {wording}.")
    start, end, source, confirmed = (period[name] for name in _FIELDS)
    if end < start:
        raise ValueError(f"it ends on {end}, before it starts on {start}.")
    if not values:
        raise ValueError("it gives no parameter.")
    return [Parameter(name, value, start, end, source, confirmed) for name, value in values.items()]
