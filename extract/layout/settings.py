"""The labelled values that stand around a table: "Uniform Service Charge Percent  -0.400%"."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

from ...model.dates import find_date
from ...model.figure import Figure, Source
from ...model.words import Vocabulary
from ..rows import Row
from .numbers import NUMBER, figure_in

# ": 1.3%" | " (GDP-IPI) 2.3%" | " is 1.0344."
_VALUE = re.compile(rf"\)?(?: ?\([^()\d]*\))?(?: (?:is|of))?[ :=]*((?:- )?{NUMBER})(?![\d,.]*\d|[A-JL-Za-jl-z])")
_ANOTHER = re.compile(r" [-(]?\d*\.\d")
_LONGEST, _MOST_MORE_WORDS = 300, 2


class Setting(NamedTuple):
    row: Row
    """The row of its value, which stands beside its label or under it."""
    start: int
    label: Row
    begins_row: bool

    @property
    def text(self) -> str:
        return self.row.text[self.start :].strip(" :")


class Settings:
    """Of several with one key, the first in the rows given counts."""

    def __init__(self, section: str, rows: Sequence[Row], following: Sequence[Row], used: list[Row]) -> None:
        self._vocabulary = Vocabulary(f"settings.{section}")
        self._rows, self._following, self._used = rows, following, used

    def all(self, key: str) -> Iterator[Setting]:
        for row in self._rows:
            for found in self._vocabulary.sequence(row.text) if len(row.text) < _LONGEST else ():
                if found.key == key:
                    below = self._following[row.at + 1 : row.at + 2]
                    beside = any(map(str.isalnum, row.text[found.end :])) or not below
                    yield Setting(*((row, found.end) if beside else (below[0], 0)), row, found.start == 0)

    def use(self, setting: Setting) -> None:
        self._used += [setting.label, setting.row]

    def figure(self, key: str) -> Figure | None:
        for setting in self.all(key):
            if found := _VALUE.match(setting.row.text, setting.start) or _beside(setting):
                self.use(setting)
                row, end = setting.row, found.end(1)
                figure = figure_in(row, *found.span(1), text=found[1].replace("- ", "-"))
                if (
                    figure
                    and row.grid
                    and _ANOTHER.match(row.text, end)
                    and row.cell_at(end + 1) is row.cell_at(end - 1)
                ):
                    figure.doubt = figure.doubt or "its cell holds the values of several labels"
                return figure
        return None

    def text(self, key: str) -> str | None:
        """The rest of a row that begins with the label."""
        return next((setting.text for setting in self.all(key) if setting.begins_row and setting.text), None)

    def date(self, key: str) -> tuple[date, Source] | None:
        return next(((day, each.row.source) for each in self.all(key) if (day := find_date(each.text))), None)


def _beside(setting: Setting) -> re.Match[str] | None:
    """A label may go on past its known words, where its value is alone in the next cell."""
    cells = setting.row.cells
    is_pair = len(cells) == 2 and setting.row is setting.label and setting.start <= len(cells[0].text)
    has_few_more = len(cells[0].text[setting.start :].split()) <= _MOST_MORE_WORDS
    return _VALUE.fullmatch(setting.row.text, len(cells[0].text)) if is_pair and has_few_more else None
