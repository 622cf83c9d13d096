"""A sum whose range stops before the lines of its own table do."""

from collections.abc import Iterator
from functools import cached_property

from ...model.formula import CLOSE, Edge, Formula, Place, Reference, functions_in, written
from ...model.words import Vocabulary
from ...model.workbook import Address
from .fills import ACROSS, DOWN, Departure, is_typed, moved
from .labels import Labels
from .references import Area, Cells, References

_SAYS, _PARTLY = Vocabulary("footing"), Vocabulary("partial_sums")
_MOST_LEFT_OUT = 3
_SUMS = ("SUM(", "SUBTOTAL(9,", "SUBTOTAL(109,")


class ShortSums:
    def __init__(self, references: References, labels: Labels) -> None:
        self._references, self._labels, self._book = references, labels, references.book

    def __iter__(self) -> Iterator[tuple[str, Departure]]:
        found = [each for address, formula in self._book.formulas() for each in self._gaps(address, formula)]
        self._suspects = Cells({cell for address, _, left_out in found for cell in (address, *left_out)})
        for address, mended, left_out in found:
            readers = self._readers.get(address, set())
            # A line that is added to the sum further on, or to a sum of its own, was left out on purpose.
            own = {each for cell in left_out for each in self._readers.get(cell, ())}
            if not (own & readers) and not any(self._is_its_own_sum(each, address) for each in own):
                yield address.sheet, Departure("short", address.place, mended)

    @cached_property
    def _readers(self) -> dict[Address, set[Address]]:
        readers: dict[Address, set[Address]] = {}
        for address, _ in self._book.formulas():
            for each in self._references.inputs(address, self._suspects):
                readers.setdefault(each, set()).add(address)
        return readers

    def _is_its_own_sum(self, reader: Address, short: Address) -> bool:
        in_line = reader.sheet == short.sheet and any(a == b for a, b in zip(reader.place, short.place, strict=True))
        return in_line and bool({"SUM", "SUBTOTAL"} & functions_in(self._book.formula(reader) or ()))

    def _gaps(self, address: Address, formula: Formula) -> Iterator[tuple[Address, Formula, list[Address]]]:
        for at, part in enumerate(formula[1:-1], 1):
            if not isinstance(part, Reference) or formula[at + 1] != CLOSE or part.sheet not in (None, address.sheet):
                continue
            if not written(formula[max(0, at - 3) : at], address.place).endswith(_SUMS):
                continue
            first, last = part.corners(address.place)
            way = DOWN if first[1] == last[1] == address.place[1] else ACROSS
            along = way.index(1)
            if not (first[1 - along] == last[1 - along] == address.place[1 - along] and first < last < address.place):
                continue
            before, after = self._before(address, first, way), self._after(address, first, last, way)
            left_out = [Address(address.sheet, each) for each in (*before, *after)]
            if any(map(self._book.value, left_out)) and self._is_meant_whole(address, way, left_out):
                span = Edge(min([first, *before])[along]), Edge(max([last, *after])[along])
                span = tuple(Edge(each.at - address.place[along], False) for each in span)
                whole = part._replace(**{"rows" if way == DOWN else "columns": span})
                yield address, (*formula[:at], whole, *formula[at + 1 :]), left_out

    def _words(self, address: Address, way: Place) -> str:
        return self._labels.row(address) if way == DOWN else self._labels.heading(address)

    def _is_meant_whole(self, address: Address, way: Place, left_out: list[Address]) -> bool:
        words, cells = self._words(address, way), Cells(left_out)
        is_read = any(self._references.inputs(address, cells))
        names = [self._words(each, way) for each in left_out]
        are_lines = all(name and not (_SAYS.key(name) or _PARTLY.key(name)) for name in names)
        return are_lines and not is_read and not _PARTLY.key(words) and _SAYS.key(words) in ("total", None)

    def _is_like(self, sheet: str, place: Place, member: Place, by_looks: bool = False) -> bool:
        tab = self._book.tabs[sheet]
        if type(tab.values.get(place)) is not float or tab.formats.get(place) != tab.formats.get(member):
            return False
        if by_looks:
            return True
        return is_typed(tab, member) if is_typed(tab, place) else tab.formulas.get(place) == tab.formulas.get(member)

    def _after(self, address: Address, first: Place, last: Place, way: Place) -> list[Place]:
        """All that stands between its range and itself is like the last line of the range."""
        tab, along = self._book.tabs[address.sheet], way.index(1)
        steps = range(1, address.place[along] - last[along])
        if len(steps) > 2 * _MOST_LEFT_OUT:
            return []
        between = [place for step in steps if (place := moved(last, way, step)) in tab.values]
        inside = Area(address.sheet, first, last)
        reads_them = any(
            area.sheet == inside.sheet and area.first[1 - along] == first[1 - along] and first <= area.first <= last
            for each in between
            for area in self._references.areas(Address(address.sheet, each))
        )
        # Where the lines are each worked in their own way, one that shows as they do is like them.
        is_mixed = not self._is_like(address.sheet, moved(last, way, -1), last)
        is_alike = all(self._is_like(address.sheet, each, last, is_mixed) for each in between)
        return between if is_alike and not reads_them and len(between) <= _MOST_LEFT_OUT else []

    def _before(self, address: Address, first: Place, way: Place) -> list[Place]:
        """The first line of the table. If it is typed, it takes a word such as "Total" to show that it belongs."""
        tab, place = self._book.tabs[address.sheet], moved(first, way, -1)
        if not self._is_like(address.sheet, place, first) or type(tab.values.get(moved(place, way, -1))) is float:
            return []
        if is_typed(tab, place) and (way == ACROSS or _SAYS.key(self._words(address, way)) != "total"):
            return []
        has_heading = self._labels.heading(Address(address.sheet, place)) == self._labels.heading(
            Address(address.sheet, first)
        )
        return [place] if has_heading or way == ACROSS else []
