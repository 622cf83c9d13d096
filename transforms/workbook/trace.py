"""A cell followed back through its formulas to the cells that were typed."""

from itertools import islice

from ...model.comparison import Working
from ...model.formula import tokens_in, written
from ...model.workbook import Address
from .labels import Labels
from .references import Area, References

_MOST_OF_A_RANGE, _MOST_STEPS, DEEPEST = 24, 600, 60


class Trace:
    """Each formula is worked once, where it first appears."""

    def __init__(self, references: References, labels: Labels) -> None:
        self._references, self._labels, self._book = references, labels, references.book
        self._seen: set[Address | Area] = set()

    def of(self, address: Address, depth: int = DEEPEST) -> Working:
        node: Working = {"name": self._labels.of(address), "value": self._book.shown(address) or "blank"}
        node["source"] = str(address)
        formula = self._book.formula(address)
        if not formula:
            return node | {"remark": "input"}
        if tokens_in(formula, "unread"):
            return node | {"remark": "a formula that cannot be read"}
        if address in self._seen or not depth or len(self._seen) > _MOST_STEPS:
            return node | {"remark": "as worked above" if address in self._seen else "a formula, not followed"}
        self._seen.add(address)
        link = self._references.linked_to(address)
        inputs = [each for area in self._references.areas(address) for each in self._within(area, depth - 1)]
        return (
            node
            | {"formula": written(formula, address.place)[1:], "inputs": inputs}
            | ({"remark": f"from another workbook, {link}"} if link else {})
        )

    def _within(self, area: Area, depth: int) -> list[Working]:
        if area.first == area.last:
            return [self.of(Address(area.sheet, area.first), depth)]
        if area in self._seen:
            return [{"name": "the range", "value": str(area), "remark": "as listed above"}]
        self._seen.add(area)
        cells = (
            each
            for each in self._references.cells.within(area)
            if type(self._book.value(each)) is not str or self._book.formula(each)
        )
        nodes = [self.of(each, depth) for each in islice(cells, _MOST_OF_A_RANGE)]
        more = sum(1 for _ in cells)
        return nodes + [{"name": f"the rest of {area}", "value": f"{more:,} cells"}] * bool(more)
