"""Recover a percentage whose display hides digits from the adjustments that were made with it."""

from decimal import Decimal

from ....model.figure import Figure
from ....model.tables.irm2 import StepRow
from ...engine.terms import Constant, Span, Term

_LEAST_WITNESSES = 3


def implied_percentage(displayed: Figure, others: list[StepRow], name: str) -> Term | None:
    """The narrow range that most of these rows agree on, where the display shows only -0.276% of -0.275626%.

    Leave out the row that is to be checked, so that it cannot vouch for itself.
    """
    if displayed.value != displayed.printed:
        return None
    least, most = ((abs(displayed.value) + slack) / 100 for slack in (-displayed.slack, displayed.slack))
    ranges = [found for entry in others if (found := _range(entry)) and found[0] <= most and least <= found[1]]
    agreeing = max(
        ([other for other in ranges if other[0] <= low <= other[1]] for low, _ in ranges), key=len, default=[]
    )
    if len(agreeing) < max(_LEAST_WITNESSES, len(ranges) - 1):
        return None
    # The sharpest witness is left out too: a slip in its last digits would go unopposed, and skew the rest.
    agreeing.sort(key=lambda found: found[1] - found[0])
    low, high = max(found[0] for found in agreeing[1:]), min(found[1] for found in agreeing[1:])
    percentages = [displayed, *filter(None, (entry.percent for entry in others))]
    sign = -1 if sum(figure.value for figure in percentages) < 0 else 1
    return Constant(Span(sign * (agreeing[0][0] + agreeing[0][1]) / 2, *sorted((sign * low, sign * high))), name)


def _range(entry: StepRow) -> tuple[Decimal, Decimal] | None:
    base, adjustment = entry.base, entry.adjustment
    if not base or not adjustment or base.value <= 0 or not adjustment.value:
        return None
    return (abs(adjustment.value) - adjustment.slack) / base.value, (
        abs(adjustment.value) + adjustment.slack
    ) / base.value
