"""What the factor worksheets share: lines that build on one another, and a result that the model applies."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import TypeVar

from ....model.comparison import Check
from ....model.figure import Figure, last_place
from ....model.filing import Filing
from ....model.tables.irm2 import Factor, KFactorYear, TaxYear
from ....model.worksheet import PARTS, Worksheet
from ...rule_graph import attempt
from ...rules import Rule, define
from ...terms import Term, exact, shown, within
from ..distribution import FACTORS
from ..model_sheets import steps

CARRIED = define(
    "factor.carried",
    "error",
    "A figure repeated on the factor worksheets",
    "Taxable income, tax rate, rate base, base revenue and the 2006 capital tax are the same in every column and on "
    "every worksheet that repeats them.",
)
APPLIED = define(
    "factor.applied",
    "error",
    "The factor that is applied to rates",
    "The uniform K-factor, tax, capital tax or transmission percentage is the one derived for the rate year.",
)

Year = TypeVar("Year", KFactorYear, TaxYear)


@dataclass(slots=True)
class Lines:
    """The rules of one worksheet."""

    check: Check
    rules: list[Rule] = field(default_factory=list)

    def derived(self, figure: Figure | None, name: str, term: Term, places: int = 0) -> Term:
        """State that a figure equals a term, and go on from the figure; or from the term, if it was not read."""
        if figure is None:
            return term.named(name)
        self.rules.append(Rule(self.check, None, name, figure, term, places=places))
        return shown(figure, name)

    def change(self, figure: Figure | None, name: str, term: Term) -> Term:
        """As `derived`, for dollars in accounting format, whose minus stands apart from them."""
        amount = self.derived(figure, name, term)
        if figure:
            self.rules[-1].unsigned = True
        return amount

    def repeated(self, figure: Figure | None, name: str, original: Figure | None, original_name: str) -> None:
        if figure and original and figure is not original:
            self.rules.append(Rule(CARRIED, None, name, figure, copied(original, original_name, figure)))


def copied(original: Figure | None, name: str, copy: Figure) -> Term:
    """Two printings of one value hide the same digits, so only a coarser original leaves its copy any room."""
    return to_display(copy, (shown if original and original.places < copy.places else exact)(original, name))


def to_display(figure: Figure, term: Term) -> Term:
    """Hold a workbook's cell to the digits that it displays, where the term cannot vouch for those that it hides."""
    if figure.value == figure.printed:
        return term
    room = last_place(figure.places + 2 * figure.percent) / 2
    return within(term, room, room)


def holds(check: Check, figure: Figure | None, term: Term) -> bool:
    outcome = attempt(Rule(check, None, "", figure, term), {}) if figure else None
    return bool(outcome and outcome.holds)


def hides_nothing(check: Check, results: Iterable[tuple[Figure | None, Term]]) -> Callable[[Figure | None, str], Term]:
    """How to take a typed rate, given results worked from it as printed: exactly, if one of them bears that out."""
    return exact if any(holds(check, figure, term) for figure, term in results) else shown


def rate_year(filing: Filing, sheet: Worksheet[Year], column: type[Year]) -> Year:
    """A worksheet's column for the year applied for. It is empty if that column is not there."""
    year = str(filing.effective_on.year) if filing.effective_on else sheet.entries[-1].label
    return next((entry for entry in sheet.entries if entry.label == year), column(label=year, source=sheet.source))


def applied_percentages(filing: Filing, factor: Factor) -> list[Figure]:
    """The uniform percentage of a step of the model or, where that was not read, each class's."""
    sheets = [step for step in steps(filing, "adjustment") if step.factor == factor]
    uniform = [figure for part in PARTS for sheet in sheets if (figure := sheet.uniform(part))]
    return uniform[:1] or [row.percent for sheet in sheets for row in sheet.entries if row.applies and row.percent]


def applied(filing: Filing, factor: Factor, term: Callable[[Figure], Term]) -> Iterator[Rule]:
    """`term` gives what the worksheet derives, for holding one printed percentage against."""
    for figure in applied_percentages(filing, factor):
        yield Rule(APPLIED, None, f"uniform {FACTORS[factor]} percentage", figure, term(figure))
