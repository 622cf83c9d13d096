"""Which of a class's lines each kind of customer pays. `bill`, the bill checks and the feed check all ask here."""

from collections.abc import Iterable, Iterator, Sequence, Set
from decimal import Decimal
from itertools import combinations, product
from typing import Protocol, TypeVar

from ...model.charges import CHARGE_UNITS, connection_part
from ...model.conditions import OPPOSITE, ORDINARY, affirmed, in_band, is_band

_MOST_AT_ONCE = 4
_MOST_CHOICES = 12


class Conditional(Protocol):
    @property
    def key(self) -> str: ...
    @property
    def description(self) -> str: ...
    @property
    def conditions(self) -> tuple[str, ...]: ...


Line = TypeVar("Line", bound=Conditional)


def choices_among(lines: Iterable[Conditional]) -> list[str]:
    """What a customer may be, of all that these lines speak of."""
    return sorted({affirmed(condition) for line in lines for condition in line.conditions})


def customer_who(chosen: Iterable[str], lines: Iterable[Conditional], demand: Decimal | None) -> set[str]:
    """The conditions met by one who is ordinary in all else. The demand says which bands."""
    met = set(chosen)
    bands = {each for each in choices_among(lines) if demand is not None and in_band(each, demand)}
    return met | bands | {each for each in ORDINARY if OPPOSITE[each] not in met}


def applies(line: Conditional, met: Set[str]) -> bool:
    return all(each in met if each == affirmed(each) else affirmed(each) not in met for each in line.conditions)


def most_particular(alike: Sequence[Line], met: Set[str]) -> list[list[Line]]:
    """The ways in which a customer may pay one charge. Only a line rate and a transformation rate are added."""

    def particularity(line: Line) -> tuple[bool, int]:
        return "ev_charging" in line.conditions, len(line.conditions)

    parts: dict[str | None, list[Line]] = {}
    for line in (line for line in alike if applies(line, met)):
        parts.setdefault(connection_part(line.description), []).append(line)
    best = {
        part: [line for line in own if particularity(line) == max(map(particularity, own))]
        for part, own in parts.items()
    }
    whole = [[line] for line in best.pop(None, [])]
    ways = whole + ([list(way) for way in product(*best.values())] if best else [])
    most = max((max(map(particularity, way)) for way in ways), default=None)
    return [way for way in ways if max(map(particularity, way)) == most]


def ways_to_pay(lines: Sequence[Line], demand: Decimal | None = None, given: Iterable[str] = ()) -> list[list[Line]]:
    """What each kind of customer pays of these lines, the ordinary one first. `given` holds for them all."""
    if len(lines) < 2:
        return [list(lines)]
    single = [[line for line in lines if line.key == key] for key in dict.fromkeys(line.key for line in lines)]
    single = [alike for alike in single if alike[0].key in CHARGE_UNITS]
    ways: list[tuple[int, list[Line]]] = []
    for met in _customers(lines, demand, set(given)):
        options = [most_particular(alike, met) for alike in single]
        added = [line for line in lines if line.key not in CHARGE_UNITS and applies(line, met)]
        for chosen in product(*filter(None, options)):
            way = [line for line in lines if line in added or any(line in part for part in chosen)]
            ways.append((sum(not each for each in options), way))
    distinct: list[list[Line]] = []
    for _, way in sorted(ways, key=lambda each: each[0]):  # One who has no rate for some charge comes last.
        distinct += [] if way in distinct or (single and not way) else [way]
    return distinct or [[]]


def _customers(lines: Sequence[Conditional], demand: Decimal | None, given: set[str]) -> Iterator[set[str]]:
    open_to = [each for each in choices_among(lines) if each not in ORDINARY | given and not (demand and is_band(each))]
    open_to = sorted(open_to[:_MOST_CHOICES], key=lambda each: each == "ev_charging")
    for count in range(_MOST_AT_ONCE + 1):
        for chosen in combinations(open_to, count):
            kinds = [each.partition(" ")[0] for each in chosen if each.startswith(("criteria ", "within "))]
            if len(kinds) == len(set(kinds)):
                yield customer_who({*chosen, *given}, lines, demand or None)
