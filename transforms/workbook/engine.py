"""formualizer, given the cells as they were read. It never sees the file, so it runs no macro and follows no link."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from itertools import groupby

import formualizer as fz

from ...model.formula import Formula, written
from ...model.limits import MOST_RECALCULATION_SECONDS
from ...model.workbook import ERRORS, UNCALCULATED, Address, Value
from .references import References

_KINDS = {"#DIV/0!": "Div", "#N/A": "Na", "#NAME?": "Name", "#NULL!": "Null", "#NUM!": "Num", "#REF!": "Ref"}
_CODES = {kind: code for code, kind in _KINDS.items()} | {"Value": "#VALUE!"}
CIRCULAR = "#Circ"


class EngineFailed(Exception):
    pass


@contextmanager
def _failing_plainly() -> Iterator[None]:
    try:
        yield
    except (KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException as error:  # A panic in the engine is no Exception.
        raise EngineFailed(f"the engine could not finish ({error})") from error


def _new(from_1904: bool = False) -> fz.Workbook:
    config = fz.EvaluationConfig()
    config.enable_parallel, config.date_system = False, "1904" if from_1904 else "1900"
    config.max_eval_time_ms = 1000 * MOST_RECALCULATION_SECONDS
    engine = fz.Workbook(config=fz.WorkbookConfig(mode=fz.WorkbookMode.Ephemeral, eval_config=config))
    engine.set_temporal_egress("serial")
    return engine


@cache
def has_function(name: str) -> bool:
    engine = _new()
    engine.add_sheet("S")
    try:
        engine.set_formula("S", 1, 1, f"={name}(1)")
    except RuntimeError:
        return False
    return _value(engine.evaluate_cell("S", 1, 1)) != "#NAME?"


def _literal(value: Value | None) -> object:
    if isinstance(value, str) and value in ERRORS:
        return fz.LiteralValue.error(_KINDS.get(value, "Value"), None)
    return None if value == UNCALCULATED else value


def _value(result: object) -> Value:
    if isinstance(result, dict):
        return _CODES.get(result.get("kind", ""), f"#{result.get('kind')}")
    if isinstance(result, bool | str):
        return result
    return float(result) if isinstance(result, int | float) else ""


class Engine:
    def __init__(self, references: References, unworked: Mapping[Address, str]) -> None:
        """The `unworked` cells keep their stored values."""
        self._references, self._book = references, references.book
        self._engine = _new(self._book.from_1904)
        self.unworked = dict(unworked)
        """Each with the reason."""
        for name in self._book.tabs:
            self._engine.add_sheet(name)
        for name, tab in self._book.tabs.items():
            typed = sorted(place for place in tab.values if place not in tab.formulas)
            # One cell at a time would take time as the square of the rows.
            for (column, _), run in groupby(
                enumerate(sorted(typed, key=lambda e: e[::-1])), lambda e: (e[1][1], e[1][0] - e[0])
            ):
                places = [place for _, place in run]
                values = [[_literal(tab.values[place])] for place in places]
                self._engine.set_values_batch(name, places[0][0] + 1, column + 1, values)
        for address, formula in self._book.formulas():
            if address in self.unworked:
                self._put(address, self._book.value(address))
            elif not self._put(address, formula):
                self.keep(address, "the engine cannot read them")
        self._is_worked = False

    def _put(self, address: Address, content: Value | Formula) -> bool:
        sheet, (row, column) = address
        self._is_worked = False
        if not isinstance(content, tuple):
            self._engine.set_value(sheet, row + 1, column + 1, _literal(content))
            return True
        try:
            text = written(self._references.as_worked(address, content), address.place)
            self._engine.set_formula(sheet, row + 1, column + 1, text)
        except RuntimeError:
            return False
        return True

    def keep(self, address: Address, reason: str) -> None:
        self.unworked[address] = reason
        self._put(address, self._book.value(address))

    def value(self, address: Address) -> Value:
        if not self._is_worked:
            with _failing_plainly():
                self._engine.evaluate_all()
            self._is_worked = True
        return _value(self._engine.get_value(address.sheet, address.place[0] + 1, address.place[1] + 1))

    def value_with(self, address: Address, formula: Formula) -> Value:
        """What another formula would give in this cell. Nothing that follows from it is worked."""
        with self.supposing({address: formula}), _failing_plainly():
            return _value(self._engine.evaluate_cell(address.sheet, address.place[0] + 1, address.place[1] + 1))

    @contextmanager
    def supposing(self, changes: Mapping[Address, Value | Formula]) -> Iterator[None]:
        for address, content in changes.items():
            if not self._put(address, content):
                self._put(address, "#VALUE!")
        try:
            yield
        finally:
            for address in changes:
                formula = None if address in self.unworked else self._book.formula(address)
                self._put(address, formula or self._book.value(address))
