"""A table's figures by column, worked out once for all the kinds that it is offered to."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import cached_property

from ...model.figure import Figure
from .relations import Value, Values

Cells = dict[int, Figure | None]
"""A line's figures by column. None is unreadable; a blank cell has no key."""


def values_of(cells: Cells) -> Values:
    def value(figure: Figure) -> Value:
        unit = 100 if figure.percent else 1
        return float(figure.value) / unit, 10.0**-figure.places / unit / 2 * bool(figure.value or figure.places > 2)

    return {at: figure and value(figure) for at, figure in cells.items()}


class Body:
    def __init__(self, width: int, lines: Sequence[Cells | None]) -> None:
        self.lines = [cells for cells in lines if cells is not None]
        self.figures = [[each for cells in self.lines if (each := cells.get(at)) and each.value] for at in range(width)]
        """Each column's, but for zeros, which look alike everywhere."""
        self._shaped: dict[object, list[int]] = {}

    @cached_property
    def values(self) -> list[Values]:
        return [values_of(cells) for cells in self.lines]

    @cached_property
    def sizes(self) -> list[set[Decimal]]:
        return [{figure.size for figure in figures} for figures in self.figures]

    def shaped(self, shape: Callable[[Figure], bool]) -> list[int]:
        """The columns in which most figures look so."""
        if shape not in self._shaped:
            self._shaped[shape] = [at for at, own in enumerate(self.figures) if 2 * sum(map(shape, own)) >= len(own)]
        return self._shaped[shape]
