"""The way from a current rate to the proposed one, read off the working of the check that recomputed it."""

import json
from collections.abc import Iterator
from decimal import Decimal
from itertools import accumulate, pairwise
from typing import Literal, NamedTuple

from ..model.comparison import Working
from ..model.figure import places_of
from ..warehouse.query import Record
from .wording import capitalised, places_in, shortened, value_of

_TITLES = {"service_charge": "Service charge", "distribution_volumetric": "Volumetric rate"}


class Move(NamedTuple):
    label: str
    amount: Decimal
    kind: Literal["step", "rounding", "unexplained"] = "step"


class RateChange(NamedTuple):
    title: str
    current: Decimal
    moves: list[Move]
    proposed: Decimal
    places: int

    @property
    def finest(self) -> int:
        """The decimals that line the moves up."""
        return max([self.places, *(places_of(move.amount) for move in self.moves)])

    def positions(self) -> list[float]:
        """Where the rate stands at first and after each move, in percent of the chart's width."""
        levels = list(accumulate((move.amount for move in self.moves), initial=self.current))
        low, span = min(levels), max(levels) - min(levels)
        return [round(4 + 92 * float((level - low) / span), 2) if span else 50 for level in levels]


def rate_changes(worked: list[Record]) -> dict[str, list[RateChange]]:
    """By class. Where several checks work out one rate, the one that goes back furthest is drawn."""
    judged = (each for each in worked if each["verdict"] not in ("doubtful", "not_checked"))
    derivations = [each for each in judged if each["charge_key"] and each["working"]]
    best: dict[str, dict[str, RateChange]] = {}
    for derivation in sorted(derivations, key=lambda each: len(each["working"])):
        if rate := _rate_change(derivation):
            best.setdefault(derivation["rate_class"], {})[rate.title] = rate
    in_filed_order = dict.fromkeys(derivation["rate_class"] for derivation in derivations)
    return {name: [rate for _, rate in sorted(best[name].items())] for name in in_filed_order if name in best}


def _rate_change(derivation: Record) -> RateChange | None:
    path = _path_from_current(json.loads(derivation["working"]))
    values = [value for node in path if (value := value_of(node.get("value"))) is not None]
    if len(path) < 2 or len(values) < len(path) or derivation["filed"] is None:
        return None
    changes = (after - before for before, after in pairwise(values))
    moves = [move for nodes, change in zip(pairwise(path), changes, strict=True) for move in _moves(*nodes, change)]
    gap = derivation["filed"] - values[-1]
    moves.append(
        Move("Not explained", gap, "unexplained")
        if derivation["verdict"] == "differs"
        else Move("Rounding", gap, "rounding")
    )
    title = _TITLES[derivation["charge_key"]]
    moves = [move for move in moves if move.amount]
    return RateChange(title, values[0], moves, derivation["filed"], places_in(derivation["printed"]))


def _path_from_current(node: Working) -> list[Working]:
    """The filed current rate, then each step that it passes through. Empty if the working does not start from it."""
    inputs = node.get("inputs")
    if not inputs:
        return [node] if node.get("start") else []
    return next(([*path, node] for part in inputs if (path := _path_from_current(part))), [])


def _moves(before: Working, step: Working, change: Decimal) -> Iterator[Move]:
    """A sum is a move for each of its terms. Any other step is one move, named for its other inputs."""
    others = [part for part in step["inputs"] if part is not before]
    terms = [Move(_label(part), _signed(part)) for part in others]
    if sum(term.amount for term in terms) == change:
        yield from terms
    elif others:
        yield Move(", ".join(term.label for term in terms), change)
    else:
        yield Move("Rounding", change, "rounding")


def _signed(part: Working) -> Decimal:
    value = value_of(part.get("value")) or Decimal(0)
    return -value if part.get("less") else value


def _label(part: Working) -> str:
    """With the percentage that it applies, if it has just one: "Price cap adjustment, 1.300%"."""
    values = [str(node.get("value")) for node in (part, *(part.get("inputs") or ()))]
    percentages = [shortened(value, 3).replace("-", "−") for value in values if value.endswith("%")]
    name = capitalised((part.get("name") or "adjustment").partition(" (")[0])
    return f"{name}, {percentages[0]}" if len(percentages) == 1 else name
