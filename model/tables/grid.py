"""A table of no known kind: its figures by row and column, and the words beside and above them."""

from collections.abc import Iterator
from dataclasses import dataclass

from ..figure import Figure


@dataclass(eq=False, slots=True)
class GridRow:
    label: str
    cells: dict[int, Figure | None]
    """By column. None is unreadable; a blank cell has no key."""
    number: str | None = None
    """Its number in the table's own margin, by which formulas refer to it."""
    parted: bool = False
    """A sub-heading stands above it."""


@dataclass(eq=False, slots=True)
class Grid:
    headings: list[str]
    rows: list[GridRow]

    def figures(self) -> Iterator[Figure]:
        return (figure for row in self.rows for figure in row.cells.values() if figure)
