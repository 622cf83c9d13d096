"""How a kind of table is declared: its rows, its columns, their arithmetic, and the record that it gives."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from ...model.figure import Figure
from ...model.words import Vocabulary
from .lines import Line
from .relations import Relation

if TYPE_CHECKING:
    from .fit import Fit

Shape = Callable[[Figure], bool]
"""What most figures of a column look like."""


def decimals(least: int, most: int = 99) -> Shape:
    return lambda figure: not figure.percent and least <= figure.places <= most


AMOUNT, WHOLE, CENTS, RATE, FINE = decimals(0), decimals(0, 0), decimals(2, 2), decimals(2), decimals(4)
MONEY = decimals(0, 2)

BEFORE_PRICE_CAP_IR, PRICE_CAP_IR = range(2014), range(2014, 10_000)


def PERCENT(figure: Figure) -> bool:
    return figure.percent


def ANY(figure: Figure) -> bool:
    return True


@dataclass(frozen=True)
class Role:
    """One column of a kind of table."""

    name: str
    shape: Shape = AMOUNT
    needed: bool = False
    many: bool = False
    """Several columns may have it."""
    spelled: str | None = None
    """Its key among the kind's spellings, where that is not its name. Roles that share one are taken in order."""
    repeats: tuple[str, ...] = ()
    """Columns of earlier tables whose figures it prints again, as `kind.role`."""
    also: Shape | None = None
    """What a few of its figures may look like instead."""

    def allows(self, figure: Figure) -> bool:
        return self.shape(figure) or bool(self.also and self.also(figure))


def never(body: Sequence[Line], line: Line) -> bool:
    return False


@dataclass(frozen=True, eq=False)
class Rows:
    """Which lines make up a kind of table."""

    key: Callable[[Line], object]
    """What a line is, or None for one that is not known."""
    ends: Callable[[Sequence[Line], Line], bool] = never
    """Whether a line comes after the table, given the lines so far."""
    goes_on: Callable[[Sequence[Line], Line], bool] = never
    """Whether a line of no known label is its last all the same."""
    least: int = 1
    strays: int = 4
    """How many lines in a row may be unknown."""
    is_form: bool = False
    """It is a sheet of labelled lines, which goes on past notes and small headings."""
    tell: bool = False
    """Its labels are a sign of the kind, as rate classes are not."""


@dataclass(frozen=True)
class Kind:
    name: str
    """As `filed_tables` gives it."""
    title: str
    """In words, for saying what was not read."""
    rows: Rows
    build: Callable[["Fit"], str | None]
    """Adds the table's records to the filing, or gives the cause for which it cannot."""
    roles: tuple[Role, ...] = ()
    """In their usual order."""
    relations: tuple[Relation, ...] = ()
    blanks: tuple[tuple[str, ...], ...] = ()
    """Columns that are often blank together, by which to place a line whose blanks have left no trace."""
    spelled: str | None = None
    """Its section of the spellings under `headings`, where that is not its name."""
    caption: str | None = None
    """Its key among the spellings under `captions`."""
    least: float = 3
    """The evidence that it takes: 1 for a heading or a repeated column, 3 for a caption or a relation."""
    spare: int = 1
    """How many columns of figures it may leave without a role, besides one for each relation that is borne out."""
    years: range = range(10_000)
    """The rate years whose models have it."""
    subject: str | None = None
    """Its key among the spellings under `subjects`, which the words over a table must have."""
    grouped: bool = False
    """A heading over several columns is part of each one's."""
    is_footed: bool = False
    """It has no arithmetic of its own, so its cells are searched as those of an unknown table are."""
    admits: Callable[["Fit"], bool] = lambda fit: True
    """Anything else that tells it from kinds with the same columns."""

    @cached_property
    def headings(self) -> Vocabulary:
        return Vocabulary(f"headings.{self.spelled or self.name}")

    def role(self, name: str) -> Role:
        return self._by_name[name]

    @cached_property
    def _by_name(self) -> dict[str, Role]:
        return {role.name: role for role in reversed(self.roles)}
