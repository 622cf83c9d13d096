"""A filing as sheets of rows, and the mistakes that can be planted in it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from decimal import ROUND_HALF_UP, Decimal
from itertools import islice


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


@dataclass(frozen=True)
class Worded(Number):
    forms: tuple[str, str] = ("{}", "({})")
    """What stands round the digits when the value is positive, and when negative: "a credit of ${}"."""

    def __str__(self) -> str:
        return self.forms[self.shown < 0].format(f"{abs(self.shown):,f}{'%' if self.percent else ''}")


@dataclass(frozen=True)
class Sentence:
    text: str
    """With a {} for each number."""
    numbers: tuple[Number, ...] = ()

    def __str__(self) -> str:
        return self.text.format(*self.numbers)

    def lines(self, width: int) -> list["Sentence"]:
        lines, numbers = [], iter(self.numbers)
        for word in self.text.split():
            own = Sentence(word, tuple(islice(numbers, word.count("{}"))))
            if lines and len(f"{lines[-1]} {own}") <= width:
                lines[-1] = Sentence(f"{lines[-1].text} {word}", lines[-1].numbers + own.numbers)
            else:
                lines.append(own)
        return lines


class Heading(str):
    """Of a column. It is one cell of a workbook, and wraps in print."""


Cell = str | Number | Sentence | None


def numbers_of(row: list[Cell]) -> Iterator[Number]:
    for cell in row:
        if isinstance(cell, Sentence):
            yield from cell.numbers
        elif isinstance(cell, Number):
            yield cell


@dataclass
class Sheet:
    name: str
    rows: list[list[Cell]] = field(default_factory=list)
    panels: list[list[int]] = field(default_factory=list)
    """For a sheet too wide to print whole, the columns of each page."""
    breaks: list[int] = field(default_factory=list)
    """The rows that start a page."""

    def add(self, *cells: Cell) -> None:
        self.rows.append(list(cells))

    def say(self, text: str, *numbers: Number) -> None:
        self.add(Sentence(text, numbers))

    def turn_page(self) -> None:
        self.breaks.append(len(self.rows))


@dataclass(frozen=True)
class Mistake:
    change: Callable[[Decimal], Decimal]
    carried: bool = False
    """Later figures are worked from the wrong value, as a spreadsheet would. Otherwise it is a lone typo."""


@dataclass
class Draft:
    mistakes: dict[str, Mistake] = field(default_factory=dict)
    sheets: list[Sheet] = field(default_factory=list)
    used: dict[str, Number] = field(default_factory=dict)
    """Each figure as later ones use it, by its key."""

    def sheet(self, name: str) -> Sheet:
        self.sheets.append(Sheet(name))
        return self.sheets[-1]

    def figure(self, key: str, value: Decimal, places: int, percent: bool = False) -> tuple[Number, Decimal]:
        """The cell to print, and the value that later figures use."""
        mistake = self.mistakes.get(key)
        printed = mistake.change(value) if mistake else value
        self.used[key] = Number(key, printed if mistake and mistake.carried else value, places, percent)
        return Number(key, printed, places, percent), self.used[key].value

    def cell(self, key: str, value: Decimal, places: int, percent: bool = False) -> Number:
        return self.figure(key, value, places, percent)[0]
