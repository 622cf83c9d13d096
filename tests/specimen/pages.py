"""A filing as sheets of rows, and the mistakes that can be planted in it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import ROUND_HALF_UP, Decimal


def to_places(value: Decimal, places: int) -> Decimal:
    return value.quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP)


@dataclass(frozen=True)
class Number:
    key: str
    """Names the cell, for planting a mistake in it and finding it again."""
    value: Decimal
    places: int
    percent: bool = False
    """The value is then a fraction, as a spreadsheet stores it."""

    @property
    def shown(self) -> Decimal:
        return to_places(self.value * (100 if self.percent else 1), self.places)

    def __str__(self) -> str:
        return f"{self.shown + 0:,f}{'%' if self.percent else ''}"


Cell = str | Number | None


@dataclass
class Sheet:
    name: str
    rows: list[list[Cell]] = field(default_factory=list)

    def add(self, *cells: Cell) -> None:
        self.rows.append(list(cells))


@dataclass(frozen=True)
class Mistake:
    change: Callable[[Decimal], Decimal]
    carried: bool = False
    """Later figures are worked from the wrong value, as a spreadsheet would. Otherwise it is a lone typo."""


@dataclass
class Draft:
    mistakes: dict[str, Mistake] = field(default_factory=dict)
    sheets: list[Sheet] = field(default_factory=list)

    def sheet(self, name: str) -> Sheet:
        self.sheets.append(Sheet(name))
        return self.sheets[-1]

    def figure(self, key: str, value: Decimal, places: int, percent: bool = False) -> tuple[Number, Decimal]:
        """The cell to print, and the value that later figures use."""
        mistake = self.mistakes.get(key)
        printed = mistake.change(value) if mistake else value
        return Number(key, printed, places, percent), printed if mistake and mistake.carried else value

    def cell(self, key: str, value: Decimal, places: int, percent: bool = False) -> Number:
        return self.figure(key, value, places, percent)[0]
