"""A table seen down or across, and the relations that its rows or its columns may have."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from ....model.figure import Figure
from ....model.tables.grid import Grid
from ....model.words import Vocabulary

_WORDS = Vocabulary("footing")


class Amount(NamedTuple):
    """A figure in floats, which only find a relation. A percentage is a fraction."""

    value: float
    slack: float
    grain: float
    """The power of ten of its last digit that is not nil. Round figures agree by chance more often."""
    figure: Figure


def _amount(figure: Figure) -> Amount:
    unit, is_dash = 100 if figure.percent else 1, not any(map(str.isdigit, figure.text))
    grain = 10.0 ** int(figure.printed.normalize().as_tuple().exponent) if figure.printed else 0
    return Amount(float(figure.value) / unit, 0 if is_dash else float(figure.slack) / unit, grain / unit, figure)


@dataclass(eq=False)
class Series:
    """A row, or a column."""

    label: str
    amounts: dict[int, Amount] = field(default_factory=dict)
    """By place along it."""
    unread: set[int] = field(default_factory=set)
    number: str | None = None
    parted: bool = False

    @cached_property
    def says(self) -> str | None:
        """A key of the spellings under `footing`, or `unlabelled`."""
        return _WORDS.key(self.label)

    @cached_property
    def is_percent(self) -> bool:
        return 2 * sum(each.figure.percent for each in self.amounts.values()) > len(self.amounts)

    @cached_property
    def is_nil(self) -> bool:
        return not any(each.value for each in self.amounts.values())

    def probes(self, count: int) -> list[int]:
        """The places at which its figures are least likely to agree with others by chance."""
        return self._by_digits[:count]

    @cached_property
    def _by_digits(self) -> list[int]:
        telling = {each.value: at for at, each in self.amounts.items() if each.value}
        return sorted(telling.values(), key=lambda at: -abs(self.amounts[at].value) / self.amounts[at].grain)


@dataclass(eq=False)
class Axis:
    """The series that may be related, and those that cross them."""

    series: list[Series]
    crossing: list[Series]
    is_down: bool


def axes_of(grid: Grid) -> tuple[Axis, Axis]:
    rows = [Series(row.label, number=row.number, parted=row.parted) for row in grid.rows]
    is_bare = [not any(map(str.isalpha, row.label)) for row in grid.rows]
    for at in range(2, len(rows)):
        if is_bare[at] and not any(is_bare[at - 2 : at]) and not rows[at].parted:
            rows[at].says = "unlabelled"  # As a total often is.
    columns = [Series(heading) for heading in grid.headings]
    for down, row in enumerate(grid.rows):
        for across, figure in row.cells.items():
            if figure is None:
                rows[down].unread.add(across)
                columns[across].unread.add(down)
            else:
                rows[down].amounts[across] = columns[across].amounts[down] = _amount(figure)
    return Axis(rows, columns, True), Axis(columns, rows, False)


class Operand(NamedTuple):
    series: Series
    sign: int = 1
    back: bool = False
    """It is taken from the period before."""
    fixed_at: int | None = None
    """It is taken from one place, as the total behind a share is."""

    def place(self, at: int) -> int:
        return at - self.back if self.fixed_at is None else self.fixed_at


Form = Literal["sum", "product", "quotient", "change"]
"""A change is (first − second) / second."""


class Trial(NamedTuple):
    """A relation at one place."""

    at: int
    result: Amount
    operands: list[tuple[Operand, Amount]]
    gap: float
    room: float

    @property
    def holds(self) -> bool:
        return abs(self.gap) <= self.room

    @property
    def figures(self) -> list[Figure]:
        return [self.result.figure, *(amount.figure for _, amount in self.operands)]


@dataclass(eq=False)
class Relation:
    form: Form
    result: Series
    operands: Sequence[Operand]
    scale: float = 1
    stated: bool = False
    """Its words say so: "Total", "Difference", "(C) = (A) - (B)"."""
    rivals: float = 0
    """How many others were tried to find it, in bits."""

    @cached_property
    def trials(self) -> list[Trial]:
        return list(filter(None, map(self.trial, self.result.amounts)))

    def trial(self, at: int) -> Trial | None:
        result, operands = self.result.amounts[at], []
        for operand in self.operands:
            place = operand.place(at)
            amount = operand.series.amounts.get(place)
            if place in operand.series.unread or (amount is None and (self.form != "sum" or operand.back)):
                return None
            operands += [(operand, amount)] if amount else []
        return self._tried(at, result, operands)

    def holds_with(self, trial: Trial, mended: Amount) -> bool:
        """With another value for one of its figures."""

        def now(amount: Amount) -> Amount:
            return mended if amount.figure is mended.figure else amount

        again = self._tried(trial.at, now(trial.result), [(operand, now(each)) for operand, each in trial.operands])
        return bool(again and again.holds)

    def is_cut_short(self, trial: Trial) -> bool:
        """47.58% is sometimes printed as 47%."""
        is_short = trial.result.figure.percent and trial.gap * trial.result.value <= 0
        return is_short and trial.room < abs(trial.gap) <= trial.room + trial.result.slack

    def _tried(self, at: int, result: Amount, operands: list[tuple[Operand, Amount]]) -> Trial | None:
        if not operands or (worked := self._worked(result, operands)) is None:
            return None
        return Trial(at, result, operands, result.value - worked[0], (result.slack + worked[1]) * (1 + 1e-9) + 1e-12)

    def _worked(self, result: Amount, operands: list[tuple[Operand, Amount]]) -> tuple[float, float] | None:
        """The value, and how far it may be out. Percentages are not summed."""
        if self.form == "sum":
            if result.figure.percent or any(amount.figure.percent for _, amount in operands):
                return None
            return sum(o.sign * each.value for o, each in operands), sum(each.slack for _, each in operands)
        (_, one), (_, other) = operands
        if self.form == "product":
            room = abs(one.value) * other.slack + abs(other.value) * one.slack + one.slack * other.slack
            return one.value * other.value * self.scale, room * abs(self.scale)
        if abs(other.value) <= other.slack or one is other:
            return None
        ratio = one.value / other.value
        room = (one.slack + abs(ratio) * other.slack) / (abs(other.value) - other.slack)
        return (ratio - (self.form == "change")) * self.scale, room * abs(self.scale)

    @cached_property
    def failures(self) -> list[Trial]:
        return [each for each in self.trials if not each.holds and not self.is_cut_short(each)]

    @cached_property
    def witnesses(self) -> list[float]:
        """How unlikely each place where it holds is by chance, in bits, the most first. Like figures count once."""
        found = {
            (each.result.value, *(amount.value for _, amount in each.operands if self.form == "sum")): self._surprise(
                each
            )
            for each in self.trials
            if each.holds
        }
        return sorted((bits for bits in found.values() if bits >= 1), reverse=True)

    def _surprise(self, trial: Trial) -> float:
        """A sum of one figure is a copy, and so is a product by one. That says something only where words agree."""
        amounts = [trial.result, *(amount for _, amount in trial.operands)]
        if self.form == "sum":
            sizes = sorted((abs(each.value) for each in amounts if abs(each.value) > trial.room), reverse=True)
            needed = 2 if self.stated or any(each.back for each in self.operands[:1]) else 3
            size = sizes[min(len(sizes), 3) - 1] if len(sizes) >= needed else 0
            grain = min((each.grain for each in amounts if each.value), default=1)
        else:
            is_plain = any(not each.value or abs(each.value) == each.grain for each in amounts)
            size, grain = 0 if is_plain else abs(trial.result.value), trial.result.grain
        return math.log2(size / max(2 * trial.room, grain)) if size else 0

    @cached_property
    def evidence(self) -> float:
        """Figures that move together agree together, so later witnesses to a ratio count for less."""
        weight = 1 if self.form == "sum" else 0.85
        return sum(bits * weight**at for at, bits in enumerate(self.witnesses[:8])) - self.rivals

    def series(self) -> Iterator[Series]:
        return (operand.series for operand in self.operands)
