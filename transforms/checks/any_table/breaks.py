"""Whether a place at which a relation fails is a mistake, or only a line of another nature."""

import math
from collections.abc import Sequence

from .axes import Axis, Relation, Trial

_WITNESSES, _FIRMLY = 3, 12
_MANY = 5
_NEAR, _CLOSE = 0.25, 0.08
_SMALLEST_TELLING = 50
"""A round gap tells only where it is this many times the rounding."""


def is_firm(relation: Relation) -> bool:
    """It holds widely enough to accuse the few places where it does not."""
    holding, failing = len(relation.witnesses), len(relation.failures)
    if relation.stated:
        return holding >= failing or 4 * failing <= len(relation.trials)
    return (
        holding >= _WITNESSES
        and relation.evidence >= _FIRMLY
        and (failing == 1 or (relation.form == "sum" and 4 * failing <= holding))
    )


def is_lone(relation: Relation, trial: Trial) -> bool:
    """One place in many. If no words state the relation, a large gap may still be a line of another nature."""
    is_small = abs(trial.gap) < 20 * trial.result.slack
    return len(relation.failures) == 1 and len(relation.witnesses) >= _MANY and (relation.stated or is_small)


def is_of_another_nature(relation: Relation, trial: Trial, axis: Axis, crossing: Sequence[Relation]) -> bool:
    """Rates and averages are not summed, and the total of products is no product."""
    across = axis.crossing[trial.at]
    worked = [each for each in crossing if each.result is across]
    if relation.form != "sum":
        figure = trial.result.figure
        adds_up = (t.holds for each in worked if each.form == "sum" for t in each.trials if t.result.figure is figure)
        is_marginal = abs(trial.gap) <= 1.5 * trial.room
        return any(adds_up) or is_marginal or (across.says in ("total", "rate") and not trial.result.figure.percent)
    if across.says == "rate" or any(each.form in ("quotient", "change") for each in worked):
        return not (len(trial.operands) == 2 and trial.operands[1][0].sign < 0)
    values = [amount.value for operand, amount in trial.operands if amount.value and operand.sign > 0]
    is_average = len(values) == len([1 for _, e in trial.operands if e.value]) > 1 and min(values) > 0
    return is_average and min(values) <= trial.result.value <= max(values) and not is_one_digit(trial)


def line_in_gap(trial: Trial) -> tuple[str, int] | None:
    """The line that a sum is out by, and how many times it has been counted too often."""
    for operand, amount in trial.operands:
        for times in (-1, 1, -2) if abs(amount.value) > 10 * trial.room else ():
            if abs(trial.gap - times * operand.sign * amount.value) <= trial.room + amount.slack:
                return operand.series.label or str(amount.figure), times
    return None


def is_one_digit(trial: Trial) -> bool:
    """The gap is a single digit followed by noughts, or a multiple of nine as two changed digits give."""
    gap = abs(trial.gap)
    power = 10.0 ** math.floor(math.log10(gap + trial.room))
    steps = (power, 0.9 * power, 0.09 * power)
    grain = min((amount.grain for amount in (trial.result, *(e for _, e in trial.operands)) if amount.value), default=0)
    return any(
        step >= _SMALLEST_TELLING * max(trial.room, grain) and abs(gap - round(gap / step) * step) <= trial.room
        for step in steps[:2]
    )


def is_near(trial: Trial) -> bool:
    sizes = [abs(trial.result.value), abs(trial.result.value - trial.gap)]
    largest = max(*sizes, *(abs(amount.value) for _, amount in trial.operands))
    return abs(trial.gap) <= _NEAR * largest


def is_close(relation: Relation, trial: Trial) -> bool:
    """A line of another nature would not come so near to a relation that the others follow past all chance."""
    return relation.evidence >= _FIRMLY and abs(trial.gap) <= _CLOSE * abs(trial.result.value)
