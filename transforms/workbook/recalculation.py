"""Work every formula again, and find the first cells whose stored values they do not give."""

import math
from collections.abc import Iterator
from itertools import islice, product

import formualizer as fz

from ...model.formula import Formula, functions_in, parsed, references_in, tokens_in, written
from ...model.workbook import UNCALCULATED, Address, Value
from .engine import CIRCULAR, Engine, has_function
from .references import Cells, References

_OF_THE_MOMENT = {"TODAY", "NOW", "RAND", "RANDBETWEEN", "RANDARRAY", "CELL", "INFO"}
COMPUTED_REFERENCES = {"INDIRECT", "OFFSET"}
_OF_DATES = {"DAY", "MONTH", "YEAR", "EDATE", "EOMONTH", "WEEKDAY", "DAYS", "DAYS360", "DATEDIF", "YEARFRAC", "DATE"}
_FIRST_SOUND_DAY = 1000
_ROUNDINGS = {"ROUND": 0.5, "ROUNDUP": 0, "ROUNDDOWN": 0, "TRUNC": 0, "INT": 0}
_COMPARISONS = ("=", "<>", "<", ">", "<=", ">=")
_MOST_ROUNDS, _MOST_TRIED = 12, 200
_NOISE, _LEAST = 1e-9, 1e-7


def is_same(one: Value, other: Value) -> bool:
    """To within the noise of binary arithmetic. Some programs store TRUE as 1, and a blank as nil."""
    if isinstance(one, str) or isinstance(other, str):
        return one == other or {one, other} == {"", 0}
    return math.isclose(one, other, rel_tol=_NOISE, abs_tol=_LEAST)


class Recalculation:
    def __init__(self, references: References) -> None:
        self.references, self.book = references, references.book
        self.engine = Engine(references, dict(_unworkable(references)))
        self.differing: dict[Address, Value] = {}
        """What the formulas give, where that is not what is stored."""
        self.first: list[Address] = []
        """Those of them that differ although all that they read agrees."""
        self._tried: set[Address] = set()
        for _ in range(_MOST_ROUNDS):
            self._compare()
            kept = {each: why for each in self.first if (why := self._engines_own(each))}
            kept |= {each: "they are circular" for each, value in self.differing.items() if value == CIRCULAR}
            if not kept:
                return
            for address, reason in kept.items():
                self.engine.keep(address, reason)
        for address in self.differing:
            self.engine.keep(address, "they rest on others that the engine works differently")
        self.differing, self.first = {}, []

    def worked(self) -> Iterator[Address]:
        return (each for each, _ in self.book.formulas() if each not in self.engine.unworked)

    def _compare(self) -> None:
        values = ((each, self.engine.value(each), self.book.value(each)) for each in self.worked())
        self.differing = {each: now for each, now, was in values if was != UNCALCULATED and not is_same(now, was)}
        differing = Cells(self.differing)
        self.first = [each for each in self.differing if not any(self.references.inputs(each, differing))]
        unseen = {each for each in self.first if COMPUTED_REFERENCES & functions_in(self.book.formula(each) or ())}
        if unseen:
            with self.engine.supposing({each: self.book.value(each) for each in self.differing if each not in unseen}):
                later = {each for each in unseen if is_same(self.engine.value(each), self.book.value(each))}
            self.first = [each for each in self.first if each not in later]

    def _engines_own(self, address: Address) -> str | None:
        """Why the difference may be the engine's, and not the workbook's."""
        now, was = self.differing[address], self.book.value(address)
        if type(now) is not float or type(was) is not float:
            return "the engine gives text or an error where the workbook has another result"
        if address in self._tried or len(self._tried) >= _MOST_TRIED:
            return None
        self._tried.add(address)
        inputs = map(self.book.value, islice(self.references.inputs(address), 10_000))
        largest = max((abs(each) for each in inputs if type(each) is float), default=0)
        if largest < _FIRST_SOUND_DAY and _OF_DATES & functions_in(self.book.formula(address) or ()):
            return "they work on a blank date, on which programs differ"
        is_noise = abs(now - was) < largest * 1e-13 or self._is_on_an_edge(address)
        return "their result turns on the last binary digit" if is_noise else None

    def _is_on_an_edge(self, address: Address) -> bool:
        """Excel takes 0.1 + 0.2 to be 0.3, and the engine does not."""

        def number(node: fz.ASTNode) -> float:
            value = self.engine.value_with(address, parsed(node.to_formula()[1:], address.place))
            return value if type(value) is float else math.nan

        formula = self.references.as_worked(address, self.book.formula(address) or ())
        nodes = [fz.parse(written(formula, address.place))]
        while nodes:
            node = nodes.pop()
            nodes += (parts := node.children())
            if node.get_operator() in _COMPARISONS and len(parts) == 2:
                one, other = map(number, parts)
                if one != other and math.isclose(one, other, rel_tol=1e-13, abs_tol=_LEAST):
                    return True
            elif (edge := _ROUNDINGS.get(node.get_function_name() or "")) is not None and parts:
                places = number(parts[1]) if len(parts) > 1 else 0
                scaled = abs(number(parts[0])) * 10 ** min(places, 15) - edge
                is_one_step = abs(float(self.differing[address]) - float(self.book.value(address))) < 1.5 * 10 ** -max(
                    places, -15
                )
                if is_one_step and math.isfinite(scaled) and math.isclose(scaled, round(scaled), rel_tol=1e-13):
                    return True
        return False


def _unworkable(references: References) -> Iterator[tuple[Address, str]]:
    book, reasons = references.book, {}
    for address, formula in book.formulas():
        key = address.sheet, id(formula)
        if key not in reasons:
            reasons[key] = _reason(references, address, references.expanded(address.sheet, formula))
        if reasons[key]:
            yield address, reasons[key]
    for name, tab in book.tabs.items():
        for first, last in tab.arrays.items():
            places = product(range(first[0], last[0] + 1), range(first[1], last[1] + 1)) if first != last else ()
            yield from (
                (Address(name, e), "each fills several cells") for e in islice(places, 10_000) if e in tab.formulas
            )


def _reason(references: References, address: Address, formula: Formula) -> str | None:
    book, functions = references.book, functions_in(formula)
    sheets = {each.sheet or address.sheet for each in references_in(formula)}
    if tokens_in(formula, "unread"):
        return "the engine cannot read them"
    if link := references.linked_to(address):
        return f"they read another workbook, {link}"
    if lacking := sorted(each for each in functions if not has_function(each)):
        return f"the engine lacks the function {lacking[0]}"
    if moment := sorted(functions & _OF_THE_MOMENT):
        return f"{moment[0]} gives another result each time"
    if names := [each for each in tokens_in(formula, "name") if not each.lower().startswith("_xlpm.")]:
        return None if book.value(address) == "#NAME?" else f"the name {names[0]} is not defined in the workbook"
    if not sheets <= book.tabs.keys():
        return "they read several sheets at once, or one that is missing"
    if functions & {"SUBTOTAL", "AGGREGATE"} and any(book.tabs[each].hidden_rows for each in sheets):
        return "their result may turn on which rows are hidden"
    return None
