"""Arithmetic that remembers its working.

A term is a formula over filed figures, written with the usual operators. It gives a value, and the interval that the
value can lie in when some of its figures hide digits. It can be worked again with a figure replaced, which is how one
wrong figure is told from all that follows from it.
"""

from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from ...model.comparison import Working
from ...model.figure import MOST_PLACES, Figure, half_of_last_place, places_of, round_half_up, show

Replaced = Mapping[Figure, Decimal]
Naming = Callable[["Term"], str]
"""How a formula calls the named terms in it."""
ZERO = Decimal(0)
_HAIR = Decimal("1e-12")


class Span(NamedTuple):
    value: Decimal
    low: Decimal
    high: Decimal


class CannotCompute(Exception):
    """An input is missing, or there is nothing to divide by. The message says which."""


@lru_cache(maxsize=16384)
def _shown(value: Decimal) -> str:
    return show(round_half_up(value, MOST_PLACES))


def by_name(term: "Term") -> str:
    return term.name or ""


class Term:
    __slots__ = ("name", "parts")
    precedence = 3

    def __init__(self, *parts: "Term") -> None:
        self.parts = parts
        self.name: str | None = None

    def evaluate(self, replaced: Replaced) -> Span:
        raise NotImplementedError

    def formula(self, naming: Naming = by_name) -> str:
        """This step in words, down to the named terms in it."""
        raise NotImplementedError

    def named(self, name: str) -> "Term":
        """Make this a step of its own in the working."""
        return Step(self, name)

    def leaves(self) -> list["Filed"]:
        found = []
        for part in self.parts:
            found += part.leaves()
        return found

    def inputs(self) -> dict["Term", bool]:
        """The named terms in it, each once and with whether it is taken off."""
        inputs: dict[Term, bool] = {}
        self._gather(inputs, is_less=False)
        return inputs

    def _gather(self, inputs: dict["Term", bool], is_less: bool) -> None:
        for part in self.parts:
            if part.name:
                inputs[part] = is_less or inputs.get(part, False)
            else:
                part._gather(inputs, is_less or isinstance(part, Negative))

    def working(self, replaced: Replaced) -> Working:
        try:
            return self.worked_to(self.evaluate(replaced).value, replaced)
        except CannotCompute:
            return self.worked_to(None, replaced)

    def worked_to(self, value: Decimal | None, replaced: Replaced) -> Working:
        inputs = []
        for part, is_less in self.inputs().items():
            inputs.append(part.working(replaced) | {"less": True} if is_less else part.working(replaced))
        text = None if value is None else _shown(value)
        return {"name": self.name, "value": text, "formula": self.formula(), "inputs": inputs}

    def word(self, naming: Naming = by_name, within: int = 0) -> str:
        if self.name:
            return naming(self)
        return f"({self.formula(naming)})" if self.precedence < within else self.formula(naming)

    def __add__(self, other: "Operand") -> "Term":
        return Sum(self, lift(other))

    def __sub__(self, other: "Operand") -> "Term":
        return Sum(self, Negative(lift(other)))

    def __rsub__(self, other: "Operand") -> "Term":
        return lift(other) - self

    def __neg__(self) -> "Term":
        return Negative(self)

    def __mul__(self, other: "Operand") -> "Term":
        return Product(self, lift(other))

    def __truediv__(self, other: "Operand") -> "Term":
        return Quotient(self, lift(other))

    def __rtruediv__(self, other: "Operand") -> "Term":
        return lift(other) / self

    __radd__ = __add__
    __rmul__ = __mul__


Operand = Term | Decimal | int


class Filed(Term):
    """A filed figure. A percentage counts as its fraction."""

    __slots__ = ("figure", "is_start", "slack")

    def __init__(self, figure: Figure, name: str, slack: Decimal, is_start: bool = False) -> None:
        self.parts, self.name, self.figure, self.slack, self.is_start = (), name, figure, slack, is_start

    def leaves(self) -> list["Filed"]:
        return [self]

    def evaluate(self, replaced: Replaced) -> Span:
        value, slack = self.figure.value, self.slack
        if self.figure in replaced:  # A value that was put right is known only to the displayed digits.
            value, slack = replaced[self.figure], slack and half_of_last_place(self.figure.places)
        if self.figure.percent:
            value, slack = value.scaleb(-2), slack.scaleb(-2)
        return Span(value, value - slack, value + slack) if slack else Span(value, value, value)

    def formula(self, naming: Naming = by_name) -> str:
        return self.name or ""

    def working(self, replaced: Replaced) -> Working:
        figure = self.figure
        unit = "%" if figure.percent else ""
        node: Working = {
            "name": self.name,
            "value": show(figure.value, figure.places) + unit,
            "source": str(figure.source),
        }
        if figure in replaced:
            node["filed"], node["value"] = node["value"], show(replaced[figure], figure.places) + unit
        if self.slack:
            node["hides_digits"] = True
        if self.is_start:
            node["start"] = True
        return node


class Constant(Term):
    __slots__ = ("source", "span")

    def __init__(self, span: Span, name: str | None = None, source: str | None = None) -> None:
        self.parts, self.name, self.span, self.source = (), name, span, source

    def evaluate(self, replaced: Replaced) -> Span:
        return self.span

    def formula(self, naming: Naming = by_name) -> str:
        return show(self.span.value)

    def working(self, replaced: Replaced) -> Working:
        return {"name": self.name, "value": self.formula()} | ({"source": self.source} if self.source else {})


class Missing(Term):
    __slots__ = ()

    def evaluate(self, replaced: Replaced) -> Span:
        raise CannotCompute(f"missing: {self.name}")

    def formula(self, naming: Naming = by_name) -> str:
        return self.name or ""

    def working(self, replaced: Replaced) -> Working:
        return {"name": self.name, "value": None}


class Step(Term):
    """Many later steps may use one, so its value and working on the figures as filed are made only once."""

    __slots__ = ("_as_filed", "_working")

    def __init__(self, term: Term, name: str) -> None:
        self.parts, self.name = (term,), name
        self._as_filed: Span | None = None
        self._working: Working | None = None

    def evaluate(self, replaced: Replaced) -> Span:
        if replaced:
            return self.parts[0].evaluate(replaced)
        self._as_filed = self._as_filed or self.parts[0].evaluate(replaced)
        return self._as_filed

    def working(self, replaced: Replaced) -> Working:
        if replaced:
            return super().working(replaced)
        self._working = self._working or super().working(replaced)
        return self._working

    def formula(self, naming: Naming = by_name) -> str:
        return self.parts[0].word(naming)


class Sum(Term):
    __slots__ = ()
    precedence = 1

    def evaluate(self, replaced: Replaced) -> Span:
        value = low = high = ZERO
        for part in self.parts:
            span = part.evaluate(replaced)
            value, low, high = value + span.value, low + span.low, high + span.high
        return Span(value, low, high)

    def formula(self, naming: Naming = by_name) -> str:
        return " + ".join([part.word(naming, 1) for part in self.parts]).replace("+ −", "− ") or "0"


class Negative(Term):
    __slots__ = ()

    def evaluate(self, replaced: Replaced) -> Span:
        value, low, high = self.parts[0].evaluate(replaced)
        return Span(0 - value, 0 - high, 0 - low)

    def formula(self, naming: Naming = by_name) -> str:
        return f"−{self.parts[0].word(naming, 2)}"


class Product(Term):
    __slots__ = ()
    precedence = 2

    def evaluate(self, replaced: Replaced) -> Span:
        one, other = self.parts[0].evaluate(replaced), self.parts[1].evaluate(replaced)
        if one.low == one.high and other.low == other.high:
            value = one.value * other.value
            return Span(value, value, value)
        corners = (one.low * other.low, one.low * other.high, one.high * other.low, one.high * other.high)
        return Span(one.value * other.value, min(corners), max(corners))

    def formula(self, naming: Naming = by_name) -> str:
        return f"{self.parts[0].word(naming, 2)} × {self.parts[1].word(naming, 2)}"


class Quotient(Term):
    __slots__ = ()
    precedence = 2

    def evaluate(self, replaced: Replaced) -> Span:
        over, under = self.parts[0].evaluate(replaced), self.parts[1].evaluate(replaced)
        if under.low <= 0 <= under.high:
            raise CannotCompute(f"no base to divide by: {self.parts[1].word()} is zero")
        corners = (over.low / under.low, over.low / under.high, over.high / under.low, over.high / under.high)
        return Span(over.value / under.value, min(corners), max(corners))

    def formula(self, naming: Naming = by_name) -> str:
        return f"{self.parts[0].word(naming, 2)} / {self.parts[1].word(naming, 3)}"


class Function(Term):
    """Any other step. `wording` has a {} for each part."""

    __slots__ = ("function", "wording")

    def __init__(self, wording: str, function: Callable[..., Span], *parts: Term) -> None:
        self.parts, self.name, self.wording, self.function = parts, None, wording, function

    def evaluate(self, replaced: Replaced) -> Span:
        return self.function(*[part.evaluate(replaced) for part in self.parts])

    def formula(self, naming: Naming = by_name) -> str:
        return self.wording.format(*[part.word(naming) for part in self.parts])


class Rounded(Function):
    __slots__ = ("places",)

    def __init__(self, function: Callable[[Span], Span], term: Term, places: int) -> None:
        super().__init__(f"round({{}}, {places})", function, term)
        self.places = places


def lift(operand: Operand) -> Term:
    return operand if isinstance(operand, Term) else given(Decimal(operand))


def given(value: Decimal, name: str | None = None, source: str | None = None) -> Term:
    """A value that is not a figure of the filing: a constant, or a reference value with its source."""
    return Constant(Span(value, value, value), name, source)


def missing(name: str) -> Term:
    term = Missing()
    term.name = name
    return term


def exact(figure: Figure | None, name: str) -> Term:
    """A figure that is all there is: a tariff rate, or an amount that the model rounds before it uses it."""
    return missing(name) if figure is None else Filed(figure, name, ZERO)


def starting_rate(figure: Figure | None, name: str) -> Term:
    """The current rate from which a proposed one is worked. The report draws the way from the one to the other."""
    return missing(name) if figure is None else Filed(figure, name, ZERO, is_start=True)


def shown(figure: Figure | None, name: str) -> Term:
    """A figure whose display may hide digits. It stands for half a unit either way in its last place."""
    return missing(name) if figure is None else Filed(figure, name, figure.slack)


def total(terms: Iterable[Term]) -> Term:
    parts = tuple(terms)
    return parts[0] if len(parts) == 1 else Sum(*parts)


def rising(wording: str, function: Callable[..., Decimal], *parts: Operand) -> Term:
    """A function that never falls as its arguments rise, so that it can be applied to the ends of their intervals."""
    return Function(
        wording, lambda *spans: Span(*(function(*ends) for ends in zip(*spans, strict=True))), *map(lift, parts)
    )


def least(*parts: Operand) -> Term:
    return rising(f"min({', '.join('{}' for _ in parts)})", min, *parts)


def most(*parts: Operand) -> Term:
    return rising(f"max({', '.join('{}' for _ in parts)})", max, *parts)


def rounded(term: Term, places: int) -> Term:
    """Round half away from zero."""
    return Rounded(lambda span: Span(*(round_half_up(end, places) for end in span)), term, places)


def rounded_product(term: Term, places: int) -> Term:
    """As `rounded`, for a spreadsheet's binary product: one that ends on exactly a half is printed either way."""

    def either_way(span: Span) -> Span:
        return Span(*(round_half_up(end, places) for end in (span.value, span.low - _HAIR, span.high + _HAIR)))

    return Rounded(either_way, term, places)


def either(usual: Term, *others: Term) -> Term:
    """The usual result, where the rules also allow these others and anything between them."""

    def hull(*spans: Span) -> Span:
        return Span(spans[0].value, min(span.low for span in spans), max(span.high for span in spans))

    return Function(" or ".join("{}" for _ in (usual, *others)), hull, usual, *others)


def within(term: Term, below: Decimal, above: Decimal) -> Term:
    """A value with a tolerance that a rule states."""
    wording = f"{{}} ± {show(above)}" if below == above else "at most {}" if not above else "at least {}"
    return Function(wording, lambda span: Span(span.value, span.low - below, span.high + above), term)


def value_of(term: Term) -> Decimal | None:
    """A term's value on the figures as filed, for a check that must choose between readings."""
    try:
        return term.evaluate({}).value
    except CannotCompute:
        return None


def is_whole(term: Term, places: int) -> bool:
    """Whether a term is exact at this many decimals, so that displaying it hides nothing."""
    try:
        value, low, high = term.evaluate({})
    except CannotCompute:
        return False
    return low == high and places_of(value) <= places
