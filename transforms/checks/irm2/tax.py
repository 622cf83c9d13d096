"""The tax (PILs) factor: the change in grossed-up tax as a share of base revenue."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise

from ....model.figure import Figure
from ....model.filing import Filing
from ....model.tables.irm2 import KFactor, Tax, TaxYear
from ...engine.rules import Rule, define
from ...engine.terms import Term, exact, rounded, shown, value_of, within
from ...normalise.rate_book import RateBook
from ..figures import hides_nothing
from .k_factor import grossed_up
from .model_sheets import rate_year
from .worksheets import Lines, applied

TAX = define(
    "factor.tax",
    "error",
    "A line of the tax (PILs) worksheet",
    "For each year: the provision is taxable income times the tax rate; it is grossed up, and taken as a share of "
    "base revenue, rounded to 0.1%. The factor is this year's rounded share less last year's.",
)
ROUNDING = define(
    "factor.tax_rounding",
    "note",
    "The tax factor owes a step to the model's rounding",
    "The model rounds each year's share before it subtracts them. This is noted where rounding the change itself "
    "would give another factor.",
)

_HALF_A_STEP = Decimal("0.0005")


def check_tax(filing: Filing, book: RateBook) -> Iterator[Rule]:
    for sheet in filing.sheets(Tax):
        lines = Lines(TAX)
        _inputs(lines, sheet, filing.sheet(KFactor))
        columns = [(year, *_column(lines, year)) for year in sheet.entries]
        for (_, last_tax, last_share), (year, tax, share) in pairwise(columns):
            lines.change(year.change, f"{year.label} change in tax", tax - last_tax)
            lines.derived(year.factor, f"{year.label} tax factor", share - last_share)
        yield from lines.rules
        yield from _result(filing, sheet)


def _inputs(lines: Lines, sheet: Tax, k_factor: KFactor | None) -> None:
    def repeats(year: TaxYear, name: str, figure: Figure | None, original: Figure | None, place: str) -> None:
        lines.repeated(figure, f"{year.label} {name} on the tax worksheet", original, place)

    first, *later = sheet.entries
    for year in later:
        repeats(year, "taxable income", year.taxable_income, first.taxable_income, f"{first.label} taxable income")
    for year in later:
        repeats(year, "base revenue", year.revenue, first.revenue, f"{first.label} base revenue")
    if k_factor and k_factor.entries[0].label == first.label:
        for name, figure, original in (
            ("taxable income", first.taxable_income, k_factor.entries[0].taxable_income),
            ("tax rate", first.rate, k_factor.tax_rate),
            ("base revenue", first.revenue, k_factor.entries[0].base),
        ):
            repeats(first, name, figure, original, f"{name} on the K-factor worksheet")


def _column(lines: Lines, year: TaxYear) -> tuple[Term, Term]:
    """A year's grossed-up tax, and its share of base revenue."""
    label = year.label
    income, printed = shown(year.taxable_income, f"{label} taxable income"), exact(year.rate, "rate")
    results = [(year.provision, income * printed), (year.tax, grossed_up(income, printed))]
    rate = hides_nothing(TAX, results)(year.rate, f"{label} tax rate")
    provision = lines.derived(year.provision, f"{label} tax provision", income * rate)
    tax = lines.derived(year.tax, f"{label} grossed-up income tax", provision / (1 - rate))
    name, due = f"{label} tax as a share of base revenue", _share(tax, year)
    lines.derived(year.share, name, due)
    return tax, exact(year.share, name) if year.share else due


def _share(tax: Term, year: TaxYear) -> Term:
    return rounded(tax / shown(year.revenue, f"{year.label} base revenue"), 3)


def _result(filing: Filing, sheet: Tax) -> Iterator[Rule]:
    year = rate_year(filing, sheet, TaxYear)
    factor = year.factor
    derived = exact(factor, f"{year.label} tax factor on its worksheet")
    yield from applied(filing, "tax", lambda _: derived)
    if factor is None:
        return
    last = sheet.entries[sheet.entries.index(year) - 1]
    before, after = (shown(each.tax, f"{each.label} grossed-up income tax") for each in (last, year))
    # A factor that the model's rounding does not give is a mistake, which the worksheet's own rules report.
    if value_of(derived) == value_of(_share(after, year) - _share(before, last)):
        unrounded = (after - before) / shown(year.revenue, f"{year.label} base revenue")
        yield Rule(
            ROUNDING,
            None,
            "tax factor",
            factor,
            within(unrounded, _HALF_A_STEP, _HALF_A_STEP),
            role="aside",
            places=3,
            remark="That is the unrounded change. The model rounds each year's share to 0.1% and then subtracts, "
            "so the filed factor follows the model.",
        )
