"""The K-factor: what each year's step towards 60% debt and 40% equity does to the revenue requirement."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from ....model.figure import Figure
from ....model.filing import Filing
from ....model.tables.irm2 import CapitalShares, CapitalTransition, KFactor, KFactorYear
from ...engine.rules import Rule, define
from ...engine.terms import Term, exact, rounded, shown
from ...normalise.rate_book import RateBook
from ..figures import hides_nothing, holds
from .model_sheets import rate_year
from .worksheets import Lines, applied

K_FACTOR = define(
    "factor.k_factor",
    "error",
    "A line of the K-factor worksheet",
    "For each year: the return on rate base, less interest, is net income; its change moves taxable income and the "
    "grossed-up tax; return, expenses and taxes make the revenue requirement. The factor is the year's change in it, "
    "over base revenue with the transformer allowance and earlier changes, rounded to 0.1%.",
)
STRUCTURE = define(
    "factor.capital_structure",
    "error",
    "The deemed capital structure",
    "Debt and equity add up to 100%, and each year's shares are those of the worksheet's own transition table for "
    "a rate base of this size.",
)

_SIZES = {"small": 100_000_000, "medium-small": 250_000_000, "medium-large": 1_000_000_000}
"""The rate base at which each size ends, as the transition table's headings give it."""

Reading = Callable[[Figure | None, str], Term]


def check_k_factor(filing: Filing, book: RateBook) -> Iterator[Rule]:
    steps = [entry for sheet in filing.sheets(CapitalTransition) for entry in sheet.entries]
    for step in steps:
        yield from _whole(step, f"{step.label} equity share of a {step.size} utility")
    for sheet in filing.sheets(KFactor):
        yield from _structure(sheet, steps)
        yield from _Derivation(sheet, Lines(K_FACTOR)).rules()
        yield from _applied(filing, rate_year(filing, sheet, KFactorYear))


def _applied(filing: Filing, year: KFactorYear) -> Iterator[Rule]:
    factor = exact(year.factor, f"{year.label} K-factor on its worksheet")
    return applied(filing, "k_factor", lambda _: factor)


def _whole(entry: CapitalShares | KFactorYear, item: str) -> Iterator[Rule]:
    if entry.equity:
        yield Rule(STRUCTURE, None, item, entry.equity, 1 - exact(entry.debt, "debt share"))


def _structure(sheet: KFactor, steps: list[CapitalShares]) -> Iterator[Rule]:
    rate_base = sheet.rate_base
    size = rate_base and next((size for size, end in _SIZES.items() if rate_base.value < end), "large")
    by_year = {step.label: step for step in steps if step.size == size}
    for entry in sheet.entries:
        # The transition began in 2008, so 2006 has the table's first row.
        step = by_year.get("2007" if entry.label == "2006" else entry.label)
        if step is None:
            yield from _whole(entry, f"{entry.label} deemed equity share")
            continue
        for share, figure, original in (("debt", entry.debt, step.debt), ("equity", entry.equity, step.equity)):
            if figure:
                due = exact(original, f"{share} share of a {size} utility in the transition table")
                yield Rule(STRUCTURE, None, f"{entry.label} deemed {share} share", figure, due)


@dataclass(slots=True)
class _Derivation:
    sheet: KFactor
    lines: Lines

    def rules(self) -> list[Rule]:
        years = self.sheet.entries
        as_typed = hides_nothing(K_FACTOR, (result for year in years for result in self._results_as_printed(year)))
        earnings = [self._earnings(year, as_typed) for year in years]
        taxes = self._taxes([net_income for _, net_income in earnings])
        capital_tax = shown(self.sheet.capital_tax, "Ontario capital tax")
        requirements = [
            self._line(year, year.requirement, "revenue requirement", before_tax + tax + capital_tax)
            for year, (before_tax, _), tax in zip(years, earnings, taxes, strict=True)
        ]
        self._factors(requirements)
        return self.lines.rules

    def _line(self, year: KFactorYear, figure: Figure | None, name: str, term: Term, places: int = 2) -> Term:
        return self.lines.derived(figure, f"{year.label} {name}", term, places)

    def _cost_of_debt(self, year: KFactorYear, reading: Reading) -> Term:
        share = exact(year.debt, f"{year.label} debt share")
        return share * reading(self.sheet.debt_rate, "debt rate")

    def _cost_of_capital(self, year: KFactorYear, reading: Reading) -> Term:
        share = exact(year.equity, f"{year.label} equity share")
        return self._cost_of_debt(year, reading) + share * reading(self.sheet.roe, "return on equity")

    def _return(self, year: KFactorYear, reading: Reading) -> Term:
        """The printed cost of capital hides digits that the return needs."""
        return shown(self.sheet.rate_base, "rate base") * self._cost_of_capital(year, reading)

    def _results_as_printed(self, year: KFactorYear) -> Iterator[tuple[Figure | None, Term]]:
        """The second result tests the two rates without the rate base, which may be the figure at fault."""
        earned = year.earned
        yield earned, self._return(year, exact)
        owed = shown(earned, "return") * self._cost_of_debt(year, exact) / self._cost_of_capital(year, exact)
        yield year.interest, owed

    def _miscosted(self, reading: Reading) -> list[KFactorYear]:
        """The years whose printed cost of capital is wrong, and may have been carried into the return."""
        years = (year for year in self.sheet.entries if year.cost)
        return [year for year in years if not holds(K_FACTOR, year.cost, self._cost_of_capital(year, reading))]

    def _earnings(self, year: KFactorYear, reading: Reading) -> tuple[Term, Term]:
        """The revenue requirement before tax, and net income."""
        cost = self._line(year, year.cost, "cost of capital", self._cost_of_capital(year, reading))
        due = self._return(year, reading)
        if self._miscosted(reading) == [year] and not holds(K_FACTOR, year.earned, due):
            due = shown(self.sheet.rate_base, "rate base") * cost
        earned = self._line(year, year.earned, "return on rate base", due)
        owed = shown(self.sheet.rate_base, "rate base") * self._cost_of_debt(year, reading)
        interest = self._line(year, year.interest, "interest expense", owed)
        expenses = shown(self.sheet.expenses, "distribution expenses")
        return (
            self._line(year, year.before_tax, "revenue requirement before PILs", earned + expenses),
            self._line(year, year.net_income, "target net income", earned - interest),
        )

    def _taxes(self, net_incomes: list[Term]) -> list[Term]:
        years = self.sheet.entries
        printed = exact(self.sheet.tax_rate, "tax rate")
        results = ((year.tax, grossed_up(shown(year.taxable_income, "taxable income"), printed)) for year in years)
        rate = hides_nothing(K_FACTOR, results)(self.sheet.tax_rate, "tax rate")
        first = shown(years[0].taxable_income, f"{years[0].label} taxable income")
        incomes = [first] + [
            self._line(year, year.taxable_income, "taxable income", first + (net_income - net_incomes[0]) * rate, 0)
            for year, net_income in zip(years[1:], net_incomes[1:], strict=True)
        ]
        return [
            self._line(year, year.tax, "grossed-up tax", grossed_up(income, rate), 0)
            for year, income in zip(years, incomes, strict=True)
        ]

    def _factors(self, requirements: list[Term]) -> None:
        years, name = self.sheet.entries, "base revenue with transformer allowance"
        allowance = shown(self.sheet.transformer_allowance, "transformer allowance")
        first = last = self._line(
            years[0], years[0].base, name, shown(self.sheet.base_revenue, "base revenue") + allowance
        )
        for year, requirement in zip(years[1:], requirements[1:], strict=True):
            base = self._line(year, year.base, name, first + (requirement - requirements[0]))
            change = self.lines.change(year.difference, f"{year.label} change in revenue requirement", base - last)
            self._line(year, year.factor, "K-factor", rounded(change / last, 3), 1)
            last = base


def grossed_up(taxable_income: Term, rate: Term) -> Term:
    return taxable_income * rate / (1 - rate)
