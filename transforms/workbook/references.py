"""What each formula reads, with its names and tables resolved to cells."""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...model.formula import CLOSE, OPEN, Edge, Formula, Part, Place, Reference, Token, column_name, unquoted
from ...model.workbook import Address, NamedTable, Workbook

_DEEPEST_NAME = 8
_LINK = re.compile(r"'?[^\[\]']*\[([^\]]+)\][^\[\]]*!")  # [1]Rates!A1 | 'C:\[old.xlsx]Rates'!A1 | [1]!Name
_IN_BRACKETS = re.compile(r"\[((?:'.|[^\[\]'])*)\]")
_SCALAR = {"(", "ROUND(", "ROUNDUP(", "ROUNDDOWN(", "IF(", "IFERROR(", "ABS(", "ISERROR(", "INT("}
"""Within these, a range stands for its cell in the formula's own row or column."""


class Area(NamedTuple):
    sheet: str
    first: Place
    last: Place

    def __str__(self) -> str:
        end = "" if self.first == self.last else f":{column_name(self.last[1])}{self.last[0] + 1}"
        return f"{Address(self.sheet, self.first)}{end}"


class Cells:
    """Some cells, to be looked up by area."""

    def __init__(self, addresses: Iterable[Address]) -> None:
        self._rows: dict[str, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
        for sheet, (row, column) in sorted(addresses):
            self._rows[sheet][column].append(row)

    def within(self, area: Area) -> Iterator[Address]:
        sheet, (top, left), (bottom, right) = area
        columns = self._rows.get(sheet, {})
        for column in range(left, right + 1) if right - left < len(columns) else sorted(columns):
            rows = columns.get(column, ()) if left <= column <= right else ()
            for at in range(bisect_left(rows, top), bisect_right(rows, bottom)):
                yield Address(sheet, (rows[at], column))


class References:
    def __init__(self, book: Workbook) -> None:
        self.book = book
        self.cells = Cells(Address(name, at) for name, tab in book.tabs.items() for at in {*tab.values, *tab.formulas})
        self._sheets = {name.lower(): name for name in book.tabs}
        self._expanded: dict[tuple[str, int], tuple[Formula, Formula]] = {}

    def expanded(self, sheet: str, formula: Formula) -> Formula:
        """With references in place of its names, as far as they are defined."""
        key = sheet, id(formula)  # Hashing a formula for each of its cells would be most of the work.
        if key not in self._expanded:
            self._expanded[key] = formula, tuple(self._parts(sheet, formula, 0))
        return self._expanded[key][1]

    def _parts(self, sheet: str, formula: Formula, depth: int) -> Iterator[Part]:
        for part in formula:
            if isinstance(part, Reference):
                yield part._replace(sheet=self._sheets.get(part.sheet.lower(), part.sheet)) if part.sheet else part
            elif part.kind == "name" and depth < _DEEPEST_NAME and (meaning := self._meaning(sheet, part.text)):
                parts = list(self._parts(sheet, meaning, depth + 1))
                yield from parts if len(parts) == 1 else (OPEN, *parts, CLOSE)
            else:
                yield part

    def _meaning(self, sheet: str, text: str) -> Formula | None:
        name, bracket, rest = text.partition("[")
        if table := self.book.tables.get(name.lower()):
            return _in_table(table, bracket + rest)
        scope, _, name = text.lower().rpartition("!")
        local = self._sheets.get(unquoted(scope)) if scope else sheet
        return self.book.names.get((local, name)) or (self.book.names.get((None, name)) if local else None)

    def as_worked(self, address: Address, formula: Formula) -> Formula:
        """Expanded, and with each range that stands for one cell narrowed to it."""
        parts, calls = list(self.expanded(address.sheet, formula)), []
        for at, part in enumerate(parts if address.place not in self.book.tabs[address.sheet].arrays else ()):
            if isinstance(part, Token):
                calls += [part.text] if part.kind == "function" or part == OPEN else []
                calls = calls[:-1] if part == CLOSE else calls
            elif _SCALAR.issuperset(calls):
                parts[at] = _narrowed(part, address.place)
        return tuple(parts)

    def areas(self, address: Address, formula: Formula | None = None) -> list[Area]:
        """Of the cell's own formula, or of another in its place."""
        parts = self.as_worked(address, formula or self.book.formula(address) or ())
        references = (part for part in parts if isinstance(part, Reference))
        areas = (Area(each.sheet or address.sheet, *each.corners(address.place)) for each in references)
        return [each for each in dict.fromkeys(areas) if each.sheet in self.book.tabs]

    def inputs(self, address: Address, among: Cells | None = None) -> Iterator[Address]:
        return (each for area in self.areas(address) for each in (among or self.cells).within(area))

    def behind(self, starts: Iterable[Address], among: Cells | None = None) -> set[Address]:
        """These cells, and all that they read, however indirectly."""
        found, areas = set(starts), set()
        waiting = list(found)
        while waiting:
            for area in self.areas(waiting.pop()):
                if area not in areas:
                    areas.add(area)
                    new = [each for each in (among or self.cells).within(area) if each not in found]
                    found.update(new)
                    waiting += new
        return found

    def linked_to(self, address: Address) -> str | None:
        """The other workbook that a cell reads."""
        for part in self.expanded(address.sheet, self.book.formula(address) or ()):
            text = f"{part.sheet}!" if isinstance(part, Reference) else part.text if part.kind == "name" else ""
            if "]" in text and (found := _LINK.match(text)):
                number = int(found[1]) if found[1].isdecimal() else None
                known = dict(enumerate(self.book.links, 1)).get(number) if number else found[1]
                return known or f"[{found[1]}]"
        return None


def _narrowed(reference: Reference, place: Place) -> Reference:
    (top, left), (bottom, right) = reference.corners(place)
    own = Edge(0, False), Edge(0, False)
    if left == right and top < bottom and top <= place[0] <= bottom:
        return reference._replace(rows=own)
    return (
        reference._replace(columns=own) if top == bottom and left < right and left <= place[1] <= right else reference
    )


def _in_table(table: NamedTable, specifier: str) -> Formula | None:
    """[Volume] | [[#This Row],[Volume]] | [[Jan]:[Dec]] | [#All]"""
    words = [re.sub("'(.)", r"\1", each).lower() for each in _IN_BRACKETS.findall(specifier) if each]
    (top, left), (bottom, right) = table.first, table.last
    body = top + table.heading_rows, bottom - table.total_rows
    parts = {"#all": (top, bottom), "#data": body, "#headers": (top, top), "#totals": (bottom, bottom)}
    named = [each for each in words if each not in parts and each != "#this row"]
    if not set(named) <= set(table.columns):
        return None
    columns = [left + table.columns.index(each) for each in named] or [left, right]
    rows = [row for each in words for row in parts.get(each, ())] or body
    span = (Edge(0, False),) * 2 if "#this row" in words else (Edge(min(rows)), Edge(max(rows)))
    return (Reference(table.sheet, (span[0], span[1]), (Edge(min(columns)), Edge(max(columns)))),)
