"""What the factor worksheets share: lines that build on one another, and a result that the model applies."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from ....model.comparison import Check
from ....model.figure import Figure
from ....model.filing import Filing
from ....model.tables.irm2 import Factor
from ...engine.rules import Rule, define
from ...engine.terms import Term, shown
from ..figures import as_copied
from .distribution import FACTORS
from .model_sheets import applied_percentages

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
            self.rules.append(Rule(CARRIED, None, name, figure, as_copied(original, original_name, figure)))


def applied(filing: Filing, factor: Factor, term: Callable[[Figure], Term]) -> Iterator[Rule]:
    """`term` gives what the worksheet derives, for holding one printed percentage against."""
    for figure in applied_percentages(filing, factor):
        yield Rule(APPLIED, None, f"uniform {FACTORS[factor]} percentage", figure, term(figure))
