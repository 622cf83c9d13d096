"""The arithmetic by which a column can be known, whatever it is called.

It only tells columns apart, so it works in floats. No figure is judged here.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, combinations, permutations, product, starmap, takewhile
from math import comb, prod
from typing import Any, NamedTuple, cast

Value = tuple[float, float]
"""A figure, and half a unit in its last place."""
Values = Mapping[int, Value | None]
"""One line's, by column. None is unreadable."""
Names = Mapping[int, str]
"""The role of each column that has one."""
Candidates = Callable[[str], list[int]]
"""The columns that are free to take a role."""

ANY_SCALE = (0.0, float("inf"))

_NIL: Value = (0.0, 0.0)
_LOOSEST = 0.03
"""A result that its inputs fix no better than this bears nothing out."""
_MOST_UNNAMED_PARTS = 5
_MOST_TRIES = 6000
"""Among more ways to name the columns than this, one would fit by chance, and finding it would take too long."""


class Tally(NamedTuple):
    holds: int = 0
    fails: int = 0

    def bears_out(self, lines: int) -> bool:
        return self.holds >= min(2, lines) and self.holds >= 2 * self.fails

    @property
    def refutes(self) -> bool:
        return self.fails > self.holds


def column_of(role: str, names: Names) -> int | None:
    for column, name in names.items():
        if name == role:
            return column
    return None


@dataclass(frozen=True)
class Formula:
    """One column from some others, but for its sign, which an accounting format hides."""

    result: str
    inputs: tuple[str, ...]
    work: Callable[..., Any]
    optional: tuple[str, ...] = ()
    """Inputs that count as nothing where they are blank, or not there."""
    scaled: tuple[float, float] | None = None
    """The result is only in proportion to the work, by a factor between these that the table does not print."""
    is_priced: bool = False
    """Its last input is a price, which hides no more than a fifth decimal: 5% is not 5.4%."""

    @cached_property
    def roles(self) -> set[str | None]:
        return {self.result, *self.inputs}

    @property
    def reads(self) -> set[str | None]:
        return self.roles

    def tally(self, names: Names, lines: Sequence[Values]) -> Tally:
        results = [column for column, name in names.items() if name == self.result]
        inputs = [column_of(role, names) for role in self.inputs]
        if any(column is None and role not in self.optional for role, column in zip(self.inputs, inputs, strict=True)):
            return Tally()
        if len(results) == 1:
            return self._tally(results[0], inputs, lines)
        tallies = [self._tally(result, inputs, lines) for result in results]
        return Tally(sum(each.holds for each in tallies), sum(each.fails for each in tallies))

    def completions(self, names: Names, free: Candidates, lines: Sequence[Values], many: bool) -> Iterator[Names]:
        """`many` lets every column that fits be a result."""
        roles, rough = self.inputs if many else (self.result, *self.inputs), _Rough(self, lines)
        options: list[list[Any]] = [
            [*([None] if role in self.optional else []), *free(role)] if at is None else [at]
            for role, at in ((role, column_of(role, names)) for role in roles)
        ]
        for columns in product(*options) if prod(map(len, options)) <= _MOST_TRIES else ():
            if len({*columns, None}) + columns.count(None) <= len(columns):  # A column has one role.
                continue
            if not many and not rough.may_bear_out(columns[0], columns[1:]):
                continue
            named = {**names, **{at: role for at, role in zip(columns, roles, strict=True) if at is not None}}
            for result in [each for each in free(self.result) if each not in named] if many else ():
                if rough.may_bear_out(result, columns) and self._tally(result, columns, lines).bears_out(len(lines)):
                    named[result] = self.result
            yield named

    def _tally(self, result: int, inputs: Sequence[int | None], lines: Sequence[Values]) -> Tally:
        if not self.scaled:
            return self._counted(self._pairs(result, inputs, lines), (1.0, 0.0))
        # The largest line fixes the scale best, unless it is the one that is wrong.
        pairs = sorted(self._pairs(result, inputs, lines), key=lambda pair: -abs(pair[0][0]))
        best = Tally(0, bool(pairs))
        for at, (filed, worked) in enumerate(pairs[:2]):
            if worked[0] and self.scaled[0] < abs(filed[0] / worked[0]) < self.scaled[1] and (best.fails or not at):
                scale = abs(filed[0] / worked[0]), filed[1] / abs(filed[0]) + worked[1] / abs(worked[0])
                tally = self._counted(pairs[:at] + pairs[at + 1 :], scale)
                best = tally if not at or tally.holds > best.holds else best
        return best

    def _pairs(
        self, result: int, inputs: Sequence[int | None], lines: Sequence[Values]
    ) -> Iterator[tuple[Value, Value]]:
        """Each line's figure, and what its inputs give."""
        places: list[tuple[Any, Value | None]] = [
            (at, _NIL if role in self.optional else None) for at, role in zip(inputs, self.inputs, strict=True)
        ]
        for line in lines:
            filed = line.get(result)
            if filed and (worked := self._worked([*starmap(line.get, places)])) and (filed[0] or worked[0]):
                yield filed, worked

    @staticmethod
    def _counted(pairs: Iterable[tuple[Value, Value]], scale: Value) -> Tally:
        holds = fails = 0
        for filed, worked in pairs:
            due = abs(worked[0]) * scale[0]
            gap, room = abs(abs(filed[0]) - due), filed[1] * 1.01 + worked[1] * scale[0] + due * scale[1]
            holds += bool(filed[0]) and (gap <= filed[1] * 1.01 or gap <= room <= _LOOSEST * due + filed[1])
            fails += gap > room
            if fails > holds + 2:
                break
        return Tally(holds, fails)

    def _worked(self, values: list[Value | None]) -> Value | None:
        if None in values:
            return None
        known = cast(list[Value], values)
        known[-1] = (known[-1][0], min(known[-1][1], 5e-5)) if self.is_priced else known[-1]
        inputs, room = [value for value, _ in known], 0.0
        try:
            worked = self.work(*inputs)
            for at, (value, slack) in enumerate(known):
                if value:
                    inputs[at] = value + slack
                    room += abs(self.work(*inputs) - worked)
                    inputs[at] = value
        except ZeroDivisionError:
            return None
        return worked, room


class _Rough:
    """A formula worked a column at a time and without its rounding, for ruling out most choices of columns quickly."""

    def __init__(self, formula: Formula, lines: Sequence[Values]) -> None:
        self._formula, self._lines = formula, lines
        self._columns: dict[Any, list[float]] = {}
        self._filed: dict[int, list[tuple[int, float, float]]] = {}
        self._due: dict[tuple[int | None, ...], list[float]] = {}

    def may_bear_out(self, result: int, inputs: tuple[int | None, ...]) -> bool:
        """A line holds only where a figure that is not nil comes as near as this."""
        if result not in self._filed:
            values = (line.get(result) or _NIL for line in self._lines)
            self._filed[result] = [(at, abs(value), 1.02 * slack) for at, (value, slack) in enumerate(values) if value]
        near, least = self._filed[result], min(2, len(self._lines))
        if len(near) >= least and not self._formula.scaled:
            due = self._due.get(inputs) or self._work(inputs)
            near = [at for at, filed, slack in near if abs(filed - due[at]) <= _LOOSEST * due[at] + slack]
        return len(near) >= least

    def _work(self, inputs: tuple[int | None, ...]) -> list[float]:
        due = self._due[inputs] = []
        for values in zip(*map(self._column, inputs), strict=True):
            try:
                due.append(abs(self._formula.work(*values)))
            except ZeroDivisionError:
                due.append(0.0)
        return due

    def _column(self, at: Any) -> list[float]:
        if at not in self._columns:
            self._columns[at] = [(line.get(at) or _NIL)[0] for line in self._lines]
        return self._columns[at]


@dataclass(frozen=True)
class Sum:
    """One column as the sum of others."""

    result: str
    parts: tuple[str, ...]
    optional: tuple[str, ...] = ()
    others: str | None = None
    """The role of any further columns that it takes to make the sum."""
    less: str | None = None
    """The role of columns that are taken off."""

    @cached_property
    def roles(self) -> set[str | None]:
        return {self.result, *self.parts, *self.optional, self.others}

    @cached_property
    def reads(self) -> set[str | None]:
        """With the role that only words can give."""
        return {*self.roles, self.less}

    def tally(self, names: Names, lines: Sequence[Values]) -> Tally:
        result = column_of(self.result, names)
        if result is None or not all(role in names.values() for role in self.parts):
            return Tally()
        signs = self._signs(names)
        gaps = [_gap(line, result, signs) for line in lines]
        return Tally(gaps.count(True), gaps.count(False))

    def completions(self, names: Names, free: Candidates, lines: Sequence[Values], many: bool) -> Iterator[Names]:
        wanted = [role for role in self.parts if role not in names.values()]
        spare = [role for role in self.optional if role not in names.values()]
        named = column_of(self.result, names)
        roles = [*wanted, *spare, *([self.others] if self.others else [])]
        pool = sorted({at for role in roles for at in free(role) if any((line.get(at) or _NIL)[0] for line in lines)})
        fullest = sorted(lines, key=lambda line: -sum(bool(value and value[0]) for value in line.values()))[:3]
        signs = self._signs(names)
        most = min(_MOST_UNNAMED_PARTS, len(pool) if self.others else len(roles))
        results = free(self.result) if named is None else [named]
        sizes = list(
            takewhile(lambda size: comb(len(pool), size) * len(results) <= _MOST_TRIES, range(len(wanted), most + 1))
        )
        choices = [chosen for size in sizes for chosen in combinations(pool, size)] if results else []
        totals = [_Totals(line, signs, pool, sizes) for line in fullest] if choices else []
        for result in results:
            near = sorted({at for each in totals for at in each.near(result)})
            for chosen in (choices[at] for at in near if result not in choices[at]):
                if any(_gap(line, result, signs | dict.fromkeys(chosen, 1)) for line in fullest):
                    for parts in self._named(chosen, wanted, spare, free):
                        yield {**names, result: self.result, **parts}

    def _named(self, chosen: tuple[int, ...], wanted: list[str], spare: list[str], free: Candidates) -> Iterator[Names]:
        """Every way to give the chosen columns their roles. An optional role is not guessed where `others` will do."""
        for roles in (
            [wanted] if self.others else ([*wanted, *more] for more in combinations(spare, len(chosen) - len(wanted)))
        ):
            for columns in permutations(chosen, len(roles)):
                named = dict.fromkeys(chosen, self.others or "") | dict(zip(columns, roles, strict=True))
                if all(column in free(role) for column, role in named.items()):
                    yield named

    def _signs(self, names: Names) -> dict[int, int]:
        added = (*self.parts, *self.optional, self.others)
        return {at: -1 if role == self.less else 1 for at, role in names.items() if role in (*added, self.less)}


class _Totals:
    """What one line comes to with each choice of more columns, for ruling out most choices at once."""

    def __init__(self, line: Values, signs: dict[int, int], pool: list[int], sizes: list[int]) -> None:
        self._line, values = line, [(line.get(at) or _NIL)[0] for at in pool]
        self._base = sum(sign * (line.get(at) or _NIL)[0] for at, sign in signs.items())
        self._totals = list(chain.from_iterable(map(sum, combinations(values, size)) for size in sizes))
        self._room = sum(1.02 * each[1] + 1e-9 * abs(each[0]) for each in line.values() if each)

    def near(self, result: int) -> list[int]:
        """The choices that come within all the line's rounding of that column."""
        due = (self._line.get(result) or _NIL)[0] - self._base
        low, high = due - self._room, due + self._room
        return [at for at, total in enumerate(self._totals) if low <= total <= high] if self._line.get(result) else []


def _gap(line: Values, result: int, signs: dict[int, int]) -> bool | None:
    """Whether a line adds up. None if it cannot say."""
    if (filed := line.get(result)) is None:
        return None
    total, room, is_nil = 0.0, 0.0, not filed[0]
    for at, sign in signs.items():
        if (part := line.get(at, _NIL)) is None:
            return None
        total, room, is_nil = total + sign * part[0], room + part[1], is_nil and not part[0]
    return None if is_nil else abs(filed[0] - total) <= (filed[1] + room) * 1.01


Relation = Formula | Sum
