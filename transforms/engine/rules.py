"""What a check states: that a filed figure should equal a term."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from typing import Literal, NamedTuple

from ...model.comparison import Check, Comparison, Severity, Working
from ...model.figure import LARGEST, MOST_PLACES, Figure, Source, half_of_last_place, last_place, round_half_up
from .terms import CannotCompute, Replaced, Term

CATALOGUE: dict[str, Check] = {}
_FINEST = last_place(MOST_PLACES)


def define(id: str, severity: Severity, title: str, description: str) -> Check:
    CATALOGUE[id] = Check(id, severity, title, description)
    return CATALOGUE[id]


class Outcome(NamedTuple):
    """In the filed figure's own unit, so in percent for a percentage."""

    expected: Decimal
    low: Decimal
    high: Decimal
    holds: bool


@dataclass(eq=False, slots=True)
class Rule:
    check: Check
    rate_class: str | None
    item: str
    """What the figure is, in words that do not change from run to run: "proposed service charge"."""
    figure: Figure
    term: Term
    exact: bool = False
    """The figure hides no digits, as on a tariff, so it must be the term's value itself."""
    role: Literal["step", "overall", "aside"] = "step"
    """A step derives its figure from the filed figures just before it. An overall rule derives it from the first
    inputs, and is a finding only if no step explains it. An aside is a remark that says nothing of other rules."""
    unsigned: bool = False
    """The column prints an accounting minus, which a converter may lose."""
    places: int | None = None
    """The decimals that the column usually shows. A figure with fewer that looks cut short is doubtful."""
    cause: str | None = None
    """Failing rules with the same cause make one finding. By default, those that differ in the same way do."""
    subject: str | None = None
    """What a finding calls the figure, where `item` would read badly."""
    remark: str | None = None
    """A sentence that the finding adds."""
    suspects: Sequence[tuple[Decimal, str]] = ()
    """Wrong values that would explain themselves, each with its explanation: last year's rate, say."""
    effect: Decimal | None = None
    """The effect on a monthly bill, where it cannot be had by following the figure into one."""
    measures_bill: bool = False
    """The figure is a bill's total before tax, at which the effect of other figures is measured."""
    adds_rows: bool = False
    """It sums rows of its table, so it would fail if one had been lost."""
    absent_amounts: Sequence[Decimal] = ()
    """What each row that its table should have, and has not, would add."""
    sought_in: tuple[Source, ...] = ()
    """Where it found no line for the figure, and so expects nil."""
    is_placed: bool = False
    """Its check has weighed which of its figures is the wrong one, and made that its subject."""
    charge_key: str | None = None
    """The proposed distribution rate that it works out, if it is one."""
    inputs: tuple[Figure, ...] = field(init=False)

    def __post_init__(self) -> None:
        self.inputs = tuple({leaf.figure: None for leaf in self.term.leaves()})

    @property
    def likely_cause(self) -> str | None:
        return next((why for value, why in self.suspects if value == self.figure.value), None)

    def test(self, replaced: Replaced, filed: Decimal | None = None) -> Outcome:
        """Work the term with some figures replaced, and hold the filed value, or the one given, against it."""
        figure = self.figure
        expected, low, high = self.term.evaluate(replaced)
        if figure.percent:
            expected, low, high = expected.scaleb(2), low.scaleb(2), high.scaleb(2)
        if not max(-low, high) < LARGEST:
            raise CannotCompute("its inputs give a result beyond any plausible size")
        if not self.exact:
            slack = figure.slack if filed is None else half_of_last_place(figure.places)
            low, high = low - slack, high + slack
        low, high = low.quantize(_FINEST, ROUND_FLOOR), high.quantize(_FINEST, ROUND_CEILING)
        return Outcome(expected, low, high, low <= (figure.value if filed is None else filed) <= high)

    def working(self, replaced: Replaced, outcome: Outcome) -> Working:
        """The term's working, without working it a second time."""
        value = outcome.expected.scaleb(-2) if self.figure.percent else outcome.expected
        return self.term.named(self.item).worked_to(value, replaced)

    def as_printed(self, value: Decimal) -> Decimal:
        """A value as this figure would show it."""
        return round_half_up(value, MOST_PLACES if self.exact else max(self.figure.places, self.places or 0))


def state(
    check: Check,
    rate_class: str | None,
    item: str,
    source: Source,
    filed: str,
    expected: str,
    message: str,
    cause: str | None = None,
) -> Comparison:
    """Compare words, dates or presence. The message is used only if the two differ."""
    same = filed == expected
    comparison = Comparison(
        check, rate_class, item, source, "agrees" if same else "differs", filed_text=filed, expected_text=expected
    )
    if not same:
        comparison.message, comparison.cause = (
            message[:1].upper() + message[1:],
            f"{check.id}|{cause or f'{rate_class}|{item}|{filed}|{expected}'}",
        )
    return comparison


def skipped(check: Check, rate_class: str | None, item: str, source: Source, lacking: str) -> Comparison:
    """Say that a check could not be made, and what it lacked."""
    return Comparison(check, rate_class, item, source, "not_checked", message=f"missing: {lacking}")
