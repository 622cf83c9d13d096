"""Which figure of a broken relation is the wrong one, where the rest of the document can tell."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from statistics import median
from typing import NamedTuple

from ....model.figure import Figure
from .axes import Amount, Axis, Relation, Series, Trial

Printings = Mapping[Decimal, int]
"""How often each size of figure is printed in a document's tables."""

_SURE = 0.6
"""The share of the odds that it takes to name a figure other than the result."""
_CROSSED, _PRINTED, _MOST_OUT_OF_LINE = 300, 100, 100
"""The odds that each ground gives."""
_NO_SLIP = 0.002
"""Of a figure that is wrong by no slip of the hand, beside one slip among all that a figure may have."""
_ALONG = 6


class Place(NamedTuple):
    axis: Axis
    relation: Relation
    trial: Trial


class Culprit(NamedTuple):
    figure: Figure
    mends: list[Place]
    """The other broken relations that hold once it is put right."""
    ground: str | None

    def crosses(self, broken: Place) -> bool:
        """It is where a broken row and a broken column meet."""
        return any(each.axis is not broken.axis and len(each.relation.failures) < 3 for each in self.mends)


class _Guess(NamedTuple):
    odds: float
    culprit: Culprit


def culprit_of(broken: Place, places: Mapping[Figure, Sequence[Place]], printings: Printings) -> Culprit:
    """`places` has every relation that each figure is in."""
    trial = broken.trial
    cells = [(broken.relation.result, trial.at, trial.result)]
    cells += [(operand.series, operand.place(trial.at), amount) for operand, amount in trial.operands]
    guesses = [[*_guesses(broken, *cell, places[cell[2].figure], printings)] for cell in cells]
    odds = [sum(guess.odds for guess in own) for own in guesses]
    best = max(range(len(cells)), key=odds.__getitem__)
    named = max(guesses[best], key=lambda guess: guess.odds, default=None)
    if named and odds[best] >= _SURE * sum(odds):
        return named.culprit
    own = max(guesses[0], key=lambda guess: guess.odds, default=None)
    return Culprit(trial.result.figure, named.culprit.mends if named else own.culprit.mends if own else [], None)


def _guesses(
    broken: Place, series: Series, at: int, amount: Amount, places: Sequence[Place], printings: Printings
) -> Iterator[_Guess]:
    figure, slips = amount.figure, [*_slips(amount.figure)]
    unit = 100 if figure.percent else 1
    values = [(value, 1 / len(slips)) for value in slips]
    if broken.relation.form == "sum":
        sign = next((operand.sign for operand, each in broken.trial.operands if each is amount), -1)
        is_result = amount is broken.trial.result
        values.append(
            (figure.value + Decimal(f"{sign * broken.trial.gap:.{figure.places}f}"), _NO_SLIP * (1 + 9 * is_result))
        )
    for value, odds in values:
        mended = amount._replace(value=float(value) / unit)
        if not broken.relation.holds_with(broken.trial, mended):
            continue
        others = [each for each in places if each.trial is not broken.trial]
        mends = [e for e in others if not e.trial.holds and e.relation.holds_with(e.trial, mended)]
        breaks = [e for e in others if e.trial.holds and not e.relation.holds_with(e.trial, mended)]
        grounds = {
            "Its row and its column both break here."
            if any(e.axis is not broken.axis for e in mends)
            else "Another sum breaks at the same figure.": _CROSSED ** min(len(mends), 2),
            "The expected figure is printed elsewhere in the document, and this one is not.": _by_printings(
                figure, value, printings
            ),
            "It is out of line with the figures beside it.": _by_neighbours(series, at, mended.value),
        }
        ground = max(grounds, key=grounds.__getitem__)
        for each in grounds.values():
            odds *= each
        culprit = Culprit(
            figure, mends, ground if grounds[ground] > 3 else "No other figure of it could be out by one slip."
        )
        yield _Guess(odds / _CROSSED ** min(len(breaks), 2), culprit)


def _slips(figure: Figure) -> Iterator[Decimal]:
    """The values from which one wrong digit, or two changed over, gives this one."""
    digits = f"{abs(figure.printed).scaleb(figure.places):.0f}"
    texts = {digits[:at] + digit + digits[at + 1 :] for at in range(len(digits)) for digit in "0123456789"}
    texts |= {digits[:at] + digits[at + 1] + digits[at] + digits[at + 2 :] for at in range(len(digits) - 1)}
    for text in sorted(texts - {digits}) if any(map(str.isdigit, figure.text)) else ():
        yield Decimal(text).scaleb(-figure.places).copy_sign(figure.value)


def _by_printings(figure: Figure, value: Decimal, printings: Printings) -> float:
    """A short figure is printed elsewhere by chance."""

    def odds(each: Decimal) -> float:
        return min(_PRINTED, 5 ** max(0, len(each.normalize().as_tuple().digits) - 2))

    gain = odds(value) if printings.get(abs(value)) else 1
    return gain / (odds(figure.printed) if printings.get(abs(figure.printed), 0) > 1 else 1)


def _by_neighbours(series: Series, at: int, value: float) -> float:
    """How much better a value runs on from those beside it, by the measure of how the rest of them do."""
    amounts = {
        place: each.value for place in range(at - _ALONG, at + _ALONG + 1) if (each := series.amounts.get(place))
    }
    filed = amounts.pop(at)
    usual = [miss for place, each in amounts.items() if (miss := _miss(amounts, place, each)) is not None]
    before, after = _miss(amounts, at, filed), _miss(amounts, at, value)
    if len(usual) < 3 or before is None or after is None:
        return 1
    scale = median(usual) + (series.amounts[at].slack or 1e-9)
    ratio = (1 + (before / scale) ** 2) / (1 + (after / scale) ** 2)
    return min(max(ratio, 1 / _MOST_OUT_OF_LINE), _MOST_OUT_OF_LINE)


def _miss(amounts: Mapping[int, float], at: int, value: float) -> float | None:
    """From the nearest of: a neighbour, the mean of the two, and the line through two on one side."""
    near = [amounts.get(at + step) for step in (-2, -1, 1, 2)]
    guesses = [each for each in near[1:3] if each is not None]
    for first, second, weight in ((1, 2, 0.5), (1, 0, 2), (2, 3, 2)):
        one, other = near[first], near[second]
        if one is not None and other is not None:
            guesses.append(weight * one + (1 - weight) * other)
    return min((abs(value - guess) for guess in guesses), default=None)
