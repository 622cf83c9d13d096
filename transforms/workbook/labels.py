"""The words by which a person knows a cell: its row's label, its column's heading, and the sub-heading over both."""

import re
from bisect import bisect_left
from collections import Counter, defaultdict
from functools import cached_property

from ...model.formula import Place
from ...model.workbook import Address, Tab, Value, Workbook

_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_YEARS = range(1990, 2100)
_LONGEST, _FEWEST_LETTERS = 80, 4


def is_words(value: Value | None) -> bool:
    return isinstance(value, str) and not value.startswith("#") and any(map(str.isalnum, value))


class Labels:
    def __init__(self, book: Workbook) -> None:
        self._sheets = {name: _Sheet(book, name) for name in book.tabs}

    def of(self, address: Address) -> str:
        sheet = self._sheets[address.sheet]
        row, heading = self.row(address), self.heading(address)
        section = sheet.section(address.place[0]) if sheet.repeats[row] > 1 else ""
        return ", ".join(dict.fromkeys(filter(None, (section, row, heading)))) or f"cell {address.source.cell}"

    def row(self, address: Address) -> str:
        return self._sheets[address.sheet].label(address.place)

    def heading(self, address: Address) -> str:
        return self._sheets[address.sheet].heading(address.place)


class _Sheet:
    def __init__(self, book: Workbook, name: str) -> None:
        self._book, self._name = book, name
        self._tab: Tab = book.tabs[name]

    def _text(self, place: Place) -> str:
        return " ".join(self._book.shown(Address(self._name, place)).split())[:_LONGEST].rstrip(":")

    @cached_property
    def _rows(self) -> dict[int, list[int]]:
        rows = defaultdict(list)
        for row, column in sorted(place for place, value in self._tab.values.items() if value != ""):
            rows[row].append(column)
        return dict(rows)

    @cached_property
    def _words(self) -> dict[int, list[int]]:
        values = self._tab.values
        return {row: [at for at in columns if is_words(values[row, at])] for row, columns in self._rows.items()}

    @cached_property
    def _headings(self) -> dict[int, list[int]]:
        """By column, the rows that have words or years and no other number."""
        rows = defaultdict(list)
        for row, columns in self._rows.items():
            values = [self._tab.values[row, column] for column in columns]
            numbers = [each for each in values if type(each) is float]
            if all(each in _YEARS for each in numbers) and len(columns) > 1 and not self._is_a_setting(row):
                for column, value in zip(columns, values, strict=True):
                    rows[column] += [row] * (is_words(value) or value in numbers)
        return dict(rows)

    def _is_a_setting(self, row: int) -> bool:
        """Docket | EB-2026-0001, among other such rows."""
        return len(self._rows[row]) == 2 and (
            (row - 1 in self._rows and len(self._rows[row - 1]) == 2)
            or type(self._tab.values.get((row + 1, self._rows[row][1]))) is not float
        )

    @cached_property
    def _sections(self) -> list[int]:
        return [row for row, columns in self._rows.items() if len(columns) == 1 and self._words[row]]

    @cached_property
    def repeats(self) -> Counter[str]:
        return Counter(self.label((row, columns[-1] + 1)) for row, columns in self._rows.items())

    def label(self, place: Place) -> str:
        """The nearest words to its left. A unit or a code takes the words before it too."""
        row, words = place[0], self._words.get(place[0], [])
        before = words[: bisect_left(words, place[1])]
        taken = [before.pop()] if before else []
        while before and len(taken) < 3:
            letters = sum(map(str.isalpha, "".join(self._text((row, each)) for each in taken)))
            if letters >= _FEWEST_LETTERS and before[-1] + 1 < taken[0]:
                break
            taken.insert(0, before.pop())
        if not taken and (first := self._rows.get(row, [place[1]])[0]) < place[1]:
            is_date = _DATE.fullmatch(self._text((row, first)))
            taken = [first] if is_date or (row, first) not in self._tab.formulas else []
        return " ".join(self._text((row, each)) for each in taken)

    def heading(self, place: Place) -> str:
        rows = self._headings.get(place[1], [])
        at = bisect_left(rows, place[0])
        return self._text((rows[at - 1], place[1])) if at else ""

    def section(self, row: int) -> str:
        """A sentence is none, and nor is a sub-heading that the sheet repeats."""
        at = bisect_left(self._sections, row)
        texts = [self._text((each, self._rows[each][0])) for each in self._sections[max(0, at - 8) : at]]
        return next((e for e in reversed(texts) if self.repeats[e] < 2 and len(e) < _LONGEST and e[-1:] != "."), "")
