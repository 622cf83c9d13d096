"""Which of the model's results some quoted figures are: by their classes and their figures, and then by their words."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from statistics import median
from typing import NamedTuple

from ...model.accounts import is_same_account
from ...model.docket import Quotation, Result
from ...model.figure import half_of_last_place, round_half_up
from ..engine.slips import slip_between
from ..normalise.class_names import ClassNames

_NEAR, _FAR = Decimal("0.3"), Decimal("0.7")
"""As a share of the larger. An earlier run of the model gives figures that are near the latest ones."""
_TELLING_DIGITS = 4
_ALSO = {
    "rider": ("deferral", "global_adjustment", "capacity", "tax"),
    "transmission": ("network", "connection", "line", "transformation"),
    "distribution": ("service_charge", "distribution_volumetric"),
    "connection": ("line", "transformation"),
    "placeholder": ("inflation",),
    "capacity": ("capacity_recovery",),
    "deferral": ("threshold",),
}
"""The topics of results that a word may also mean."""


class Match(NamedTuple):
    """One reading of a column: for each of its figures, the results that it could then be, the likeliest first."""

    options: list[list[Result]]
    sign: int
    agreeing: int
    tried: int
    distance: Decimal
    is_named: bool

    @property
    def is_borne_out(self) -> bool:
        """Most of its figures agree."""
        return self.agreeing == self.tried or (self.agreeing > 1 and 2 * self.agreeing >= self.tried)

    @property
    def is_sure(self) -> bool:
        """Failing that, its words name the result, and its figures are near."""
        return self.is_borne_out or (self.is_named and self.distance < _NEAR)

    @property
    def is_possible(self) -> bool:
        return self.is_named and self.tried > 1 and self.distance < _FAR


def as_stated(quotation: Quotation, value: Decimal, sign: int) -> Decimal:
    """A result as the quotation would give it. In a sentence, words carry its sign."""
    return {"unknown": abs(value), "negative": -value}.get(quotation.sign, sign * value)


def agrees(quotation: Quotation, result: Result, sign: int) -> bool:
    """A quotation may have the value that a finding says the result should have."""
    figure, is_dash = quotation.figure, not any(map(str.isdigit, quotation.printed))
    slack = half_of_last_place(result.places if is_dash else figure.places)
    room = slack + (result.slack if figure.places > result.places or result.slack < slack else slack / 1000)
    values = (value for value in (result.value, result.recomputed) if value is not None)
    return any(abs(as_stated(quotation, value, sign) - figure.value) <= room for value in values)


def _distance(quotation: Quotation, result: Result, sign: int) -> Decimal:
    """A wrong sign is a slip like any other, so it takes a figure only a little further."""
    one, other = quotation.value, as_stated(quotation, result.value, sign)
    if not (one or other):
        return Decimal(0)
    if _is_telling(quotation) and slip_between(one, round_half_up(other, quotation.places), quotation.places):
        return Decimal("0.01")
    return abs(abs(one) - abs(other)) / max(abs(one), abs(other)) + Decimal("0.1") * (one * other < 0)


class Model:
    """The results that one document's quotations are held against."""

    def __init__(self, results: Sequence[Result]) -> None:
        self._names = ClassNames(each.rate_class for each in results if each.rate_class)
        self._series: dict[tuple[str, str, str | None], dict[str | None, list[Result]]] = defaultdict(dict)
        for each in results:
            by_class = self._series[each.topic, each.name if each.rate_class else each.measure, each.side]
            by_class.setdefault(self.class_of(each.rate_class), []).append(each)

    def class_of(self, name: str | None) -> str | None:
        return name and self._names.resolve(name)

    def best(self, column: Sequence[Quotation]) -> Match | None:
        first, is_lone = column[0], len(column) == 1
        topics = {also for each in column for topic in each.topics for also in (topic, *_ALSO.get(topic, ()))}
        # A lone figure is about the topic nearest to it, though it may turn out to be another's.
        named = {first.topics[0], *_ALSO.get(first.topics[0], ())} if first.topics and not first.series else topics
        matches = []
        for (topic, _, side), by_class in self._series.items():
            is_named = topic in named and _may_be(first.side, side, topic)
            if is_named or not is_lone or topic in topics or _is_telling(first) or first.places > 2:
                turns = [sum(e.rate_class == each.rate_class for e in column[:at]) for at, each in enumerate(column)]
                options = [self._options(*each, by_class) for each in zip(column, turns, strict=True)]
                matches += [_match(column, options, sign, is_named) for sign in ((1,) if is_lone else (1, -1))]
        found = (each for each in matches if each.tried and (each.sign > 0 or each.agreeing == each.tried > 1))
        return max(found, key=_merit, default=None)

    def _options(self, quotation: Quotation, turn: int, by_class: dict[str | None, list[Result]]) -> list[Result]:
        """A figure that names no class may be any class's. Bills of one class go by their customers, then in turn."""
        if quotation.rate_class and quotation.series:
            options = by_class.get(self.class_of(quotation.rate_class), [])
        elif quotation.rate_class:
            options = by_class.get(self.class_of(quotation.rate_class)) or by_class.get(None, [])
        else:
            options = [each for name, own in by_class.items() for each in own if not (name and quotation.account)]
        options = [each for each in options if each.percent == quotation.percent or quotation.side == "percent"]
        if quotation.value and not quotation.percent:  # A rate by the kWh is never an amount.
            is_rate = quotation.places > 2
            options = [e for e in options if (e.places > 2) == is_rate or e.percent or e.value == quotation.value]
        if quotation.account:
            return [each for each in options if is_same_account(each.account, quotation.account)]
        bills = list(dict.fromkeys((each.kwh, each.non_rpp) for each in options if each.kwh))
        if bills:
            fitting = [bill for bill in bills if bill[0] in quotation.levels]
            fitting = fitting or ([] if quotation.levels and not quotation.series else bills)
            fitting = [bill for bill in fitting if quotation.non_rpp in (None, bill[1])] or fitting
            fitting = sorted(fitting, key=lambda bill: bills.index(bill) != turn)
            return [each for bill in fitting for each in options if (each.kwh, each.non_rpp) == bill]
        return options


def _may_be(said: str | None, side: str | None, topic: str) -> bool:
    """A change in a rate is near some figure by chance, so only words can name one."""
    if said is None:
        return topic == "bill" or side not in ("change", "percent")
    return side in (None, said) or (said, side) in (("proposed", "approved"), ("change", "percent"))


def _is_telling(quotation: Quotation) -> bool:
    return len(f"{abs(quotation.value):f}".replace(".", "").strip("0")) >= _TELLING_DIGITS


def _match(column: Sequence[Quotation], options: list[list[Result]], sign: int, is_named: bool) -> Match:
    agreeing, distances = 0, []
    for at, (quotation, own) in enumerate(zip(column, options, strict=True)):
        if len(own) > 1:
            by_turn = len({each.kwh for each in own}) > 1
            own = options[at] = sorted(
                own, key=lambda e: (not agrees(quotation, e, sign), 0 if by_turn else _distance(quotation, e, sign))
            )
        if own and (quotation.value or own[0].value or len(column) == 1):
            agreeing += agrees(quotation, own[0], sign)
            distances.append(_distance(quotation, own[0], sign))
    untried = sum(bool(each.value and not own) for each, own in zip(column, options, strict=True))
    tried = len(distances) if untried <= len(distances) else 0
    return Match(options, sign, agreeing, tried, median(distances or [Decimal(1)]), is_named)


def _merit(match: Match) -> tuple[object, ...]:
    """Where the words name a result, a column that is another's throughout is still that other's only if all agree."""
    return match.agreeing == match.tried, match.is_sure, match.agreeing * match.is_sure, match.is_named, -match.distance
