"""The arithmetic by which a column can be known, whatever it is called.

It only tells columns apart, so it works in floats. No figure is judged here.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, permutations, product, takewhile
from math import comb, prod
from typing import Any, NamedTuple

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
    return next((column for column, name in names.items() if name == role), None)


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
        tallies = [self._tally(result, inputs, lines) for result in results]
        return Tally(sum(each.holds for each in tallies), sum(each.fails for each in tallies))

    def completions(self, names: Names, free: Candidates, lines: Sequence[Values], many: bool) -> Iterator[Names]:
        """`many` lets every column that fits be a result."""
        roles = [role for role in (self.result, *self.inputs) if role not in names.values()]
        roles = [role for role in roles if not (many and role == self.result)]
        options = [[*([None] if role in self.optional else []), *free(role)] for role in roles]
        for columns in product(*options) if prod(map(len, options)) <= _MOST_TRIES else ():
            chosen = {column: role for column, role in zip(columns, roles, strict=True) if column is not None}
            if len(chosen) < sum(column is not None for column in columns):
                continue
            named = {**names, **chosen}
            for result in [each for each in free(self.result) if each not in named] if many else ():
                inputs = [column_of(role, named) for role in self.inputs]
                named |= {result: self.result} if self._tally(result, inputs, lines).bears_out(len(lines)) else {}
            yield named

    def _tally(self, result: int, inputs: list[int | None], lines: Sequence[Values]) -> Tally:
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

    def _pairs(self, result: int, inputs: list[int | None], lines: Sequence[Values]) -> Iterator[tuple[Value, Value]]:
        """Each line's figure, and what its inputs give."""
        blanks = [_NIL if role in self.optional else None for role in self.inputs]
        for line in lines:
            if filed := line.get(result):
                values = [
                    blank if at is None else line.get(at, blank) for at, blank in zip(inputs, blanks, strict=True)
                ]
                if (worked := self._worked(values)) and (filed[0] or worked[0]):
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
        known = [value for value in values if value is not None]
        if len(known) < len(values):
            return None
        known[-1] = (known[-1][0], min(known[-1][1], 5e-5)) if self.is_priced else known[-1]
        exact = [value for value, _ in known]
        try:
            worked = self.work(*exact)
            moved = (
                self.work(*exact[:at], value + slack, *exact[at + 1 :])
                for at, (value, slack) in enumerate(known)
                if value
            )
            return worked, sum(abs(each - worked) for each in moved)
        except ZeroDivisionError:
            return None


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
        gaps = [_gap(line, result, self._signs(names)) for line in lines]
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
        for result in results:
            for chosen in (each for size in sizes for each in combinations([at for at in pool if at != result], size)):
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


def _gap(line: Values, result: int, signs: dict[int, int]) -> bool | None:
    """Whether a line adds up. None if it cannot say."""
    filed, parts = line.get(result), [(sign, line.get(at, _NIL)) for at, sign in signs.items()]
    known = [(sign * part[0], part[1]) for sign, part in parts if part is not None]
    if filed is None or len(known) < len(parts) or not (filed[0] or any(value for value, _ in known)):
        return None
    return abs(filed[0] - sum(value for value, _ in known)) <= (filed[1] + sum(slack for _, slack in known)) * 1.01


Relation = Formula | Sum
