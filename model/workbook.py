"""A workbook as it calculates: every cell's stored value and formula, whatever it shows."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from .figure import Source
from .formula import Formula, Place, column_name, place_named

Value = float | str | bool
ERRORS = frozenset(("#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!", "#SPILL!", "#CALC!"))
UNCALCULATED = "#UNCALCULATED"
"""Stands for a formula's missing value, as an error would."""


class Address(NamedTuple):
    sheet: str
    place: Place

    @classmethod
    def of(cls, source: Source) -> "Address | None":
        return cls(source.sheet, place_named(source.cell)) if source.sheet is not None and source.cell else None

    @property
    def source(self) -> Source:
        row, column = self.place
        return Source(None, row + 1, self.sheet, f"{column_name(column)}{row + 1}")

    def __str__(self) -> str:
        return str(self.source)


class NamedTable(NamedTuple):
    """What a formula means by `Sales[Volume]`."""

    sheet: str
    first: Place
    last: Place
    columns: list[str]
    heading_rows: int
    total_rows: int


@dataclass(slots=True)
class Tab:
    values: dict[Place, Value]
    formats: dict[Place, str]
    formulas: dict[Place, Formula]
    hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    arrays: dict[Place, Place] = field(default_factory=dict)
    """The first and the last cell of each array formula."""
    blacked_out: dict[Place, str] = field(default_factory=dict)
    """What stands for each such cell, whose value is worked with and never quoted."""


@dataclass(slots=True)
class Workbook:
    display: Callable[[Value, str], str]
    """A value as a number format shows it."""
    tabs: dict[str, Tab] = field(default_factory=dict)
    names: dict[tuple[str | None, str], Formula] = field(default_factory=dict)
    """By the sheet that a name is local to, and the name in lower case."""
    tables: dict[str, NamedTable] = field(default_factory=dict)
    links: list[str] = field(default_factory=list)
    """The names of the other workbooks that formulas call [1], [2] and so on."""
    from_1904: bool = False
    not_recalculable: str | None = None
    """Why none of its formulas can be worked."""

    def value(self, address: Address) -> Value:
        return self.tabs[address.sheet].values.get(address.place, "")

    def formula(self, address: Address) -> Formula | None:
        return self.tabs[address.sheet].formulas.get(address.place)

    def formulas(self) -> Iterator[tuple[Address, Formula]]:
        for name, tab in self.tabs.items():
            yield from ((Address(name, place), formula) for place, formula in tab.formulas.items())

    def shown(self, address: Address, value: Value | None = None) -> str:
        """Its own value, or another as it would show there."""
        value = self.value(address) if value is None else value
        tab = self.tabs[address.sheet]
        return tab.blacked_out.get(address.place) or self.display(value, tab.formats.get(address.place, ""))

    def is_blacked_out(self, address: Address) -> bool:
        return address.place in self.tabs[address.sheet].blacked_out

    def both_shown(self, address: Address, one: Value, other: Value) -> tuple[str, str]:
        """With the digits that the display hides, if it takes those to tell them apart."""
        shown = self.shown(address, one), self.shown(address, other)
        is_plain = shown[0] != shown[1] or one == other or self.is_blacked_out(address)
        return shown if is_plain else (self.display(one, ""), self.display(other, ""))
