"""What the records of all other tables share: a step of the rate model, a tax worksheet, a summary."""

from collections.abc import Iterator
from dataclasses import dataclass, field, fields
from functools import cache
from typing import Any, Generic, Literal, TypeVar

from .figure import Figure, Source

Part = Literal["fixed", "volumetric"]
PARTS: tuple[Part, Part] = ("fixed", "volumetric")


def stored_as(name: str) -> Any:
    """An optional figure whose `column_name` in `worksheet_figures` is not its own name."""
    return field(default=None, metadata={"stored_as": name})


@cache
def _stored_names(record: type) -> list[tuple[str, str]]:
    return [(each.name, each.metadata.get("stored_as", each.name)) for each in fields(record)]


@dataclass(eq=False, kw_only=True)
class _Record:
    source: Source

    def figures(self) -> Iterator[tuple[str, Figure]]:
        """Its own figures, by their stored names. It is for listing them: a check names the field that it wants."""
        for name, stored in _stored_names(type(self)):
            if isinstance(value := getattr(self, name), Figure):
                yield stored, value
            elif isinstance(value, dict):
                yield from ((f"{stored} {key}", each) for key, each in value.items() if isinstance(each, Figure))


@dataclass(eq=False, kw_only=True)
class Entry(_Record):
    """One row of a table, or one column where the table runs across."""

    label: str
    rate_class: str | None = None


@dataclass(eq=False, kw_only=True)
class Amounts(Entry):
    """A row with a monthly amount and a rate by the kWh or kW."""

    fixed: Figure | None = None
    volumetric: Figure | None = None

    def amount(self, part: Part) -> Figure | None:
        return self.fixed if part == "fixed" else self.volumetric


E = TypeVar("E", bound=Entry)


@dataclass(eq=False, kw_only=True)
class Worksheet(_Record, Generic[E]):
    kind: str
    entries: list[E] = field(default_factory=list)
    version: int = 1
    """Which of a document's versions of its model it belongs to."""

    def about(self) -> dict[str, object]:
        """What tells it from others of its kind."""
        return {}

    def entry(self, rate_class: str | None) -> E | None:
        return next((entry for entry in self.entries if entry.rate_class == rate_class), None)


@dataclass(eq=False, kw_only=True)
class Addend(Entry):
    """A row of a table that may end in a total. A blank cell is nothing."""

    is_total: bool = False
    unit: str | None = None
    whole: bool = True
    """Every cell of it was read."""


A = TypeVar("A", bound=Addend)


@dataclass(eq=False, kw_only=True)
class Totalled(Worksheet[A]):
    title: str
    """In the words of a finding: "the billing determinants"."""

    @property
    def lines(self) -> list[A]:
        return [entry for entry in self.entries if not entry.is_total]

    @property
    def total(self) -> A | None:
        return next((entry for entry in reversed(self.entries) if entry.is_total), None)
