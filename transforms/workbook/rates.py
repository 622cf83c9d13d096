"""The tariff rates that depend on a cell: those that move when the engine is given another value for it."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from ...model.comparison import Comparison, sources_in
from ...model.filing import Filing
from ...model.formula import LAST_PLACE, Formula, functions_in
from ...model.tariff import Tariff
from ...model.workbook import ERRORS, Address, Value
from .labels import Labels
from .recalculation import COMPUTED_REFERENCES, Recalculation, is_same
from .references import Area, References


class Rate(NamedTuple):
    name: str
    cell: Address
    fed_by: list[Address]
    """Its own cell, or if a macro has pasted it there, those from which a check derives it."""


class Moved(NamedTuple):
    name: str
    filed: str
    otherwise: str | None
    """What it would be with the fault put right, where that differs."""

    def __str__(self) -> str:
        return f"{self.name} ({self.filed}{f', which would be {self.otherwise}' if self.otherwise else ''})"


class Rates:
    def __init__(
        self,
        filing: Filing,
        judged: list[Comparison],
        references: References,
        labels: Labels,
        recalculation: Recalculation | None,
    ) -> None:
        self._filing, self._judged, self._references, self._book = filing, judged, references, references.book
        self._labels, self._recalculation = labels, recalculation

    @cached_property
    def all(self) -> list[Rate]:
        """A tariff that is only being replaced is left out."""
        tariffs = [each for each in self._filing.tariffs if each.kind != "current"] or self._filing.tariffs
        workings = {each.figure: each.working for each in self._judged if each.figure and each.working}
        addresses = {str(e.source): Address.of(e.source) for e in self._filing.figures()}
        rates: dict[Address, Rate] = {}
        for charge in (charge for tariff in sorted(tariffs, key=lambda e: e.in_model) for charge in tariff.charges):
            if charge.rate and (cell := Address.of(charge.rate.source)):
                pasted = {} if self._book.formula(cell) else workings.get(charge.rate, {})
                fed_by = [cell, *filter(None, map(addresses.get, sources_in(pasted)))]
                rates[cell] = Rate(", ".join(filter(None, (charge.rate_class, charge.description))), cell, fed_by)
        errors = (cell for tariff in tariffs for cell in self._errors_in(tariff))
        return [*rates.values(), *(Rate(self._labels.of(cell), cell, [cell]) for cell in errors)]

    def _errors_in(self, tariff: Tariff) -> Iterator[Address]:
        """A line whose price is an error value is not among its charges."""
        lines = [each.source.line for each in tariff.charges if each.source.line]
        if tariff.source.sheet is not None and lines:
            area = Area(tariff.source.sheet, (max(0, min(lines) - 2), 0), (max(lines), LAST_PLACE[1]))
            errors = (each for each in self._references.cells.within(area) if self._book.value(each) in ERRORS)
            yield from filter(self._labels.row, errors)

    @property
    def are_traced(self) -> bool:
        return bool(self._recalculation) and any(self._book.formula(e) for rate in self.all for e in rate.fed_by)

    @cached_property
    def behind(self) -> set[Address]:
        """All that any rate refers to, whether or not it would move it."""
        return self._references.behind(each for rate in self.all for each in rate.fed_by)

    @cached_property
    def _may_read_any(self) -> bool:
        """A formula that works out its own reference may read any cell."""
        formulas = {id(formula): formula for each in self.behind if (formula := self._book.formula(each))}
        names = self._book.names.values()
        return any(COMPUTED_REFERENCES & functions_in(each) for each in (*formulas.values(), *names))

    @cached_property
    def _behind_unworked(self) -> dict[Address, set[Address]]:
        """The engine cannot see through these cells, so only their references tell what moves them."""
        unworked = self._recalculation.engine.unworked if self._recalculation else {}
        return {each: self._references.behind([each]) for each in unworked if each in self.behind}

    def depending_on(self, cells: Sequence[Address], mend: Formula | None = None) -> list[Moved]:
        """`mend` is the formula that the one cell should have."""
        if not self._recalculation or not self.all or (self.behind.isdisjoint(cells) and not self._may_read_any):
            return []
        engine = self._recalculation.engine
        between = [each for each, behind in self._behind_unworked.items() if not behind.isdisjoint(cells)]
        sizes = {each: value if type(value := engine.value(each)) is float else 0.0 for each in (*cells, *between)}
        now = self._values()
        trials = []
        for times, more in ((1.37, 1.0), (-1000.0, -1e6)):
            with engine.supposing({each: size * times + more for each, size in sizes.items()}):
                trials.append(self._values())
        with engine.supposing({cells[0]: mend} if mend else {}):
            right = self._values()
        moved: dict[str, Moved] = {}
        for rate in self.all:
            if any(not is_same(trial[each], now[each]) for trial in (*trials, right) for each in rate.fed_by):
                filed, due = (self._book.shown(rate.cell, each) for each in (None, right[rate.cell]))
                moved.setdefault(rate.name, Moved(rate.name, filed, due if due != filed else None))
        return sorted(moved.values(), key=lambda each: not each.otherwise)

    def _values(self) -> dict[Address, Value]:
        engine = self._recalculation.engine if self._recalculation else None
        return {each: engine.value(each) for rate in self.all for each in rate.fed_by} if engine else {}
