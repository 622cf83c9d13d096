"""The tax (PILs) factor: the change in grossed-up tax as a share of base revenue."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise

from ....model.filing import Filing
from ....model.worksheet import Entry, Worksheet
from ...rate_book import RateBook
from ...rules import Rule, define
from ...terms import Term, exact, rounded, shown, value_of, within
from .k_factor import grossed_up
from .lines import Lines, applied, hides_nothing, rate_year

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
    for sheet in filing.sheets("tax"):
        lines = Lines(TAX)
        _inputs(lines, sheet, next(filing.sheets("k_factor"), None))
        columns = [(year, *_column(lines, year)) for year in sheet.entries]
        for (_, last_tax, last_share), (year, tax, share) in pairwise(columns):
            lines.change(year.figures.get("change"), f"{year.label} change in tax", tax - last_tax)
            lines.derived(year.figures.get("factor"), f"{year.label} tax factor", share - last_share)
        yield from lines.rules
        yield from _result(filing, sheet)


def _inputs(lines: Lines, sheet: Worksheet, k_factor: Worksheet | None) -> None:
    first = sheet.entries[0]
    for key, name in (("taxable_income", "taxable income"), ("revenue", "base revenue")):
        for year in sheet.entries[1:]:
            item = f"{year.label} {name} on the tax worksheet"
            lines.repeated(year.figures.get(key), item, first.figures.get(key), f"{first.label} {name}")
    if k_factor and k_factor.entries[0].label == first.label:
        for key, name, original in (
            ("taxable_income", "taxable income", k_factor.entries[0].figures.get("taxable_income")),
            ("rate", "tax rate", k_factor.figures.get("tax_rate")),
            ("revenue", "base revenue", k_factor.entries[0].figures.get("base")),
        ):
            item = f"{first.label} {name} on the tax worksheet"
            lines.repeated(first.figures.get(key), item, original, f"{name} on the K-factor worksheet")


def _column(lines: Lines, year: Entry) -> tuple[Term, Term]:
    """A year's grossed-up tax, and its share of base revenue."""
    figures, label = year.figures, year.label
    income, printed = (
        shown(figures.get("taxable_income"), f"{label} taxable income"),
        exact(figures.get("rate"), "rate"),
    )
    results = [(figures.get("provision"), income * printed), (figures.get("tax"), grossed_up(income, printed))]
    rate = hides_nothing(TAX, results)(figures.get("rate"), f"{label} tax rate")
    provision = lines.derived(figures.get("provision"), f"{label} tax provision", income * rate)
    tax = lines.derived(figures.get("tax"), f"{label} grossed-up income tax", provision / (1 - rate))
    name, due = f"{label} tax as a share of base revenue", _share(tax, year)
    lines.derived(figures.get("share"), name, due)
    return tax, exact(figures["share"], name) if "share" in figures else due


def _share(tax: Term, year: Entry) -> Term:
    return rounded(tax / shown(year.figures.get("revenue"), f"{year.label} base revenue"), 3)


def _result(filing: Filing, sheet: Worksheet) -> Iterator[Rule]:
    year = rate_year(filing, sheet)
    factor = year.figures.get("factor")
    derived = exact(factor, f"{year.label} tax factor on its worksheet")
    yield from applied(filing, "tax", lambda _: derived)
    if factor is None:
        return
    last = sheet.entries[sheet.entries.index(year) - 1]
    before, after = (shown(each.figures.get("tax"), f"{each.label} grossed-up income tax") for each in (last, year))
    # A factor that the model's rounding does not give is a mistake, which the worksheet's own rules report.
    if value_of(derived) == value_of(_share(after, year) - _share(before, last)):
        unrounded = (after - before) / shown(year.figures.get("revenue"), f"{year.label} base revenue")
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
