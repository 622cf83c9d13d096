"""Which cell of a later version stands for each cell of an earlier one, though rows, columns and sheets have moved."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from itertools import product

from ...model.formula import LAST_PLACE, Formula, Place, Token
from ...model.workbook import Tab, Workbook
from .labels import is_words

_MOST_COMPARED = 4_000_000
Keys = Mapping[int, tuple[Hashable, Hashable]]
"""For each row or column that holds anything: its words, and the outline of its formulas."""


class Lines:
    """Where the rows, or the columns, of a sheet have gone. An empty one moves with the last before it."""

    def __init__(self, pairs: Mapping[int, int], gone: frozenset[int] = frozenset()) -> None:
        self._pairs, self._known, self.gone = pairs, sorted(pairs), gone

    def __getitem__(self, line: int) -> int:
        at = bisect_right(self._known, line)
        return line + self._pairs[self._known[at - 1]] - self._known[at - 1] if at else line


class Alignment:
    def __init__(self, old: Workbook, new: Workbook) -> None:
        self.sheets = _sheets(old, new)
        """The new name of each sheet that is still there."""
        self._lines = {name: _best(old.tabs[name], new.tabs[now]) for name, now in self.sheets.items()}

    def place(self, sheet: str, place: Place) -> Place | None:
        """None if its row or its column was deleted."""
        rows, columns = self._lines[sheet]
        return None if place[0] in rows.gone or place[1] in columns.gone else (rows[place[0]], columns[place[1]])

    def corners(self, sheet: str, first: Place, last: Place) -> tuple[Place, Place]:
        """Of a range, which shrinks when its first or last line is deleted."""
        spans = []
        for lines, start, end, most in zip(self._lines[sheet], first, last, LAST_PLACE, strict=True):
            while start < end and start in lines.gone:
                start += 1
            while start < end and end in lines.gone:
                end -= 1
            spans.append((0, most) if end == most else (lines[start], lines[end]))
        return (spans[0][0], spans[1][0]), (spans[0][1], spans[1][1])


def _sheets(old: Workbook, new: Workbook) -> dict[str, str]:
    """By name, or else by their words."""
    pairs = {name: name for name in old.tabs if name in new.tabs}
    words = {
        (book is new, name): {value for value in tab.values.values() if is_words(value)}
        for book in (old, new)
        for name, tab in book.tabs.items()
        if name not in pairs
    }
    for name in (name for is_new, name in words if not is_new):
        own, free = words[False, name], [now for is_new, now in words if is_new and now not in pairs.values()]
        best = max(free, key=lambda now: len(own & words[True, now]), default=None)
        if best is not None and 2 * len(own & words[True, best]) > len(own):
            pairs[name] = best
    return pairs


def _outline(formula: Formula | None) -> tuple[str, ...]:
    return tuple(part.text if isinstance(part, Token) else "" for part in formula or ())


def _keys(tab: Tab, axis: int) -> Keys:
    words, outlines = defaultdict(list), defaultdict(set)
    for place in sorted({*tab.values, *tab.formulas}):
        own = words[place[axis]]
        if len(own) <= axis and is_words(value := tab.values.get(place)):
            own.append(value)
        outlines[place[axis]].add(_outline(tab.formulas.get(place)))
    return {line: (tuple(words[line]), frozenset(outlines[line] - {()})) for line in sorted(words)}


def _best(old: Tab, new: Tab) -> tuple[Lines, Lines]:
    """A blank model lacks many labels, so it may fit best as it stands."""

    def fit(lines: tuple[Lines, Lines]) -> int:
        rows, columns = lines
        places = (
            (at, (rows[at[0]], columns[at[1]]))
            for at in {*old.values, *old.formulas}
            if at[0] not in rows.gone and at[1] not in columns.gone
        )
        return sum(
            _outline(old.formulas[at]) == _outline(new.formulas.get(now))
            if at in old.formulas
            else old.values[at] == new.values.get(now)
            for at, now in places
        )

    rows, columns = ((Lines({}), _aligned(_keys(old, axis), _keys(new, axis))) for axis in (0, 1))
    return max(product(rows, columns), key=fit)


def _aligned(old: Keys, new: Keys) -> Lines:
    """Lines with a label of their own are paired by it, in whatever order, and the rest by their order."""
    before, after = (Counter(words for words, _ in keys.values()) for keys in (old, new))
    named = {words: line for line, (words, _) in new.items() if words and before[words] == 1 == after[words]}
    own = {line: named[words] for line, (words, _) in old.items() if words in named}
    taken = set(own.values())
    pairs = {one: other for one, other in _paired(list(old), list(new), old, new, 0) if other not in taken} | own
    return Lines(pairs, frozenset(old.keys() - pairs.keys()))


def _paired(first: Sequence[int], second: Sequence[int], old: Keys, new: Keys, key: int) -> Iterator[tuple[int, int]]:
    ones, others = [old[each][key] for each in first], [new[each][key] for each in second]
    if ones == others:
        yield from zip(first, second, strict=True)
        return
    matcher = SequenceMatcher(None, ones, others, autojunk=len(ones) * len(others) > _MOST_COMPARED)
    for _, start, end, begin, stop in matcher.get_opcodes():
        if end - start == stop - begin:
            yield from zip(first[start:end], second[begin:stop], strict=True)
        elif key == 0:
            yield from _paired(first[start:end], second[begin:stop], old, new, 1)
