"""Tables that are worked a column at a time, then printed in one applicant's words and order."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal as D
from hashlib import sha256

from .docket_facts import LARGE, LIGHTS, RESIDENTIAL, SMALL, UNMETERED, Facts
from .pages import Cell, Draft, Heading, Sheet

Column = dict[str, D]
"""By the row's key."""

CLASS_HEADING = "Rate Class|Customer Class|Class"
_CLASS_NAMES = {
    RESIDENTIAL: "Residential",
    SMALL: "General Service Less Than 50 kW|GS < 50 kW",
    LARGE: "General Service 50 to 4,999 kW|GS 50 to 4,999 kW",
    UNMETERED: "Unmetered Scattered Load|USL",
    LIGHTS: "Street Lighting",
}


def ratio(part: D, whole: D) -> D:
    return part / whole if whole else D(0)


def across(*columns: Column) -> Column:
    return {row: sum(column.get(row, D(0)) for column in columns) for row in columns[0]}


def less(first: Column, *others: Column) -> Column:
    return {row: value - sum(column.get(row, D(0)) for column in others) for row, value in first.items()}


@dataclass
class Author:
    """Writes one file of a docket."""

    facts: Facts
    draft: Draft

    def choice(self, topic: str, count: int) -> int:
        """The same for a docket and topic, whatever else is chosen or planted."""
        return int.from_bytes(sha256(f"{self.facts.number} {topic}".encode()).digest()[:4]) % count

    def words(self, topic: str, wordings: str) -> str:
        """One of the wordings, which stand between bars."""
        options = wordings.split("|")
        return options[self.choice(topic, len(options))]

    def sheet(self, names: str, titles: str) -> Sheet:
        sheet = self.draft.sheet(f"{len(self.draft.sheets) + 1}. {self.words(names, names)}")
        sheet.add(self.words(names, titles))
        return sheet

    def line(self, sheet: Sheet, key: str, labels: str, value: D, places: int = 0, percent: bool = False) -> D:
        """A figure that stands alone beside its label."""
        cell, value = self.draft.figure(key, value, places, percent)
        sheet.add(self.words(key.partition("/")[0], labels), cell)
        return value

    def class_name(self, name: str, short: bool = False) -> str:
        if short:
            return self.words("short classes", _CLASS_NAMES[name])
        return self.words("classes", f"{name} SERVICE CLASSIFICATION|{_CLASS_NAMES[name].partition('|')[0]}")

    def account_names(self, topic: str, claimed_only: bool = False) -> dict[str, str]:
        accounts = self.facts.accounts
        return {each.key: self.words(topic, each.name) for each in accounts if each.claimed or not claimed_only}

    def by_class(self, key: str, short: bool = False) -> "Table":
        return Table(self, key, CLASS_HEADING, {name: self.class_name(name, short) for name in self.facts.units})

    def recast(self, sheet: Sheet, start: int, topic: str, headings: Iterable[str], *orders: list[int]) -> None:
        """Give other headings, and one of these orders, to the table that runs from a row to the end of the sheet."""
        sheet.rows[start] = [Heading(self.words(topic, each)) for each in headings]
        order = orders[self.choice(f"{topic} order", len(orders))]
        sheet.rows[start:] = [[row[at] if at < len(row) else None for at in order] for row in sheet.rows[start:]]


@dataclass
class Table:
    """A cell's key is the table's, the row's and the column's. A total's is the table's, the column's and "total"."""

    author: Author
    key: str
    corner: str
    labels: dict[str, str]
    """By the row's key."""
    headings: dict[str, str] = field(default_factory=dict)
    cells: dict[str, dict[str, Cell]] = field(default_factory=dict)
    """By column, then row."""
    totals: dict[str, D] = field(default_factory=dict)

    def text(self, name: str, heading: str, cells: dict[str, Cell]) -> None:
        self.headings[name], self.cells[name] = heading, dict(cells)

    def column(
        self, name: str, heading: str, values: Column, places: int = 0, percent: bool = False, total: bool = True
    ) -> Column:
        """Gives the values that later figures use. A row without a value is left blank, and is nil."""
        figure, cells, used = self.author.draft.figure, {}, dict.fromkeys(self.labels, D(0))
        for row, value in values.items():
            cells[row], used[row] = figure(f"{self.key}/{row}/{name}", value, places, percent)
        if total:
            cells["total"], self.totals[name] = figure(f"{self.key}/{name}/total", sum(used.values()), places, percent)
        self.text(name, heading, cells)
        return used

    def rates(self, name: str, heading: str, values: Column, places: int = 4) -> Column:
        return self.column(name, heading, values, places, total=False)

    def shares(self, name: str, heading: str, of: str, values: Column) -> Column:
        """Each row's part of the total of another column."""
        parts = {row: ratio(value, self.totals[of]) for row, value in values.items()}
        return self.column(name, heading, parts, 2, percent=True)

    def print(self, sheet: Sheet, *orders: str, topic: str = "") -> None:
        """In the order of working, or in one of these, which name the columns that come first."""
        topic = topic or self.key
        first = ["", *orders][self.author.choice(f"{topic} order", len(orders) + 1)].split()
        names = [name for name in dict.fromkeys([*first, *self.cells]) if name in self.cells]
        sheet.add(*(Heading(self.author.words(topic, each)) for each in (self.corner, *map(self.headings.get, names))))
        totalled = any("total" in cells for cells in self.cells.values())
        for row, label in (self.labels | ({"total": "Total"} if totalled else {})).items():
            sheet.add(label, *(self.cells[name].get(row) for name in names))
