"""The adjustment that two successive tariffs imply.

A rate is rounded, so its move gives only a range of adjustments: 0.0125 to 0.0129 is anything from 2.8% to 3.6%.
Lines that moved together have ranges that meet.
"""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from ...model.charges import tariff_places
from ...model.figure import last_place, round_half_up
from ...model.history import Rate

_MODEL_ROUNDING = Decimal("0.000002")  # The 2009 and 2010 models round each of four steps to six decimals.
_TELLING = Decimal("0.03")
"""A line whose range is wider than this, such as a service charge of 0.04, fits any year's adjustment."""


class Adjustment(NamedTuple):
    """As fractions: 0.034 for 3.4%."""

    low: Decimal
    high: Decimal

    def meets(self, other: "Adjustment") -> bool:
        return self.low <= other.high and other.low <= self.high

    @property
    def value(self) -> Decimal:
        """The roundest figure in the range, since the regulator's are round."""
        middle = (self.low + self.high) / 2
        roundings = (round_half_up(middle, places) for places in range(3, 10))
        return next((value for value in roundings if self.low <= value <= self.high), middle) + 0


class Move(NamedTuple):
    old: Rate
    new: Rate

    @property
    def places(self) -> int:
        return max(self.new.places or 0, tariff_places(self.new.unit))

    @property
    def range(self) -> Adjustment:
        slack = last_place(self.new.places or 0) / 2 + _MODEL_ROUNDING
        return Adjustment((self.new.value - slack) / self.old.value - 1, (self.new.value + slack) / self.old.value - 1)

    def adjusted(self, by: Decimal) -> Decimal:
        return round_half_up(self.old.value * (1 + by), self.places)


def shared_by(moves: Sequence[Move]) -> Adjustment | None:
    """The adjustments that explain every one of these lines."""
    low, high = max(move.range.low for move in moves), min(move.range.high for move in moves)
    return Adjustment(low, high) if low <= high else None


def prevailing(moves: Sequence[Move]) -> Adjustment | None:
    """The adjustment that explains most of the lines, and at least two. Where several do as well, it spans them."""
    ranges = [span for move in moves if (span := move.range).high - span.low <= _TELLING]
    fits = [[span for span in ranges if span.low <= start.low <= span.high] for start in ranges]
    most = max(map(len, fits), default=0)
    if most < 2 or 2 * most <= len(ranges):
        return None
    best = [spans for spans in fits if len(spans) == most]
    return Adjustment(
        min(max(span.low for span in spans) for spans in best), max(min(span.high for span in spans) for spans in best)
    )
