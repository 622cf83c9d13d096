"""A summary's claims about the model's factors, the smart meter adder and the capital structure."""

from collections.abc import Iterator
from datetime import date
from itertools import accumulate

from ....model.comparison import Comparison
from ....model.figure import Figure
from ....model.filing import Filing
from ....model.worksheet import Entry
from ...rate_book import RateBook
from ...rules import Rule, define, skipped
from ...terms import Term, exact, missing, value_of
from ..factors.lines import applied_percentages, copied, holds, rate_year
from .stated import stated_rule

FACTOR = define(
    "summary.factor",
    "warning",
    "A factor quoted in the manager's summary",
    "The K-factor, tax and capital tax factors, inflation, productivity, price cap (alone or net of rebalancing), "
    "transmission percentages, smart meter adder, claim per kWh and the K-factor's inputs are the model's. The latest "
    "summary stands, and a stated alternative is not a claim.",
)
STRUCTURE = define(
    "summary.capital_structure",
    "note",
    "The capital structure quoted in the manager's summary",
    "The shares of debt and equity are those of some year on the K-factor worksheet.",
)

_NAMES = {
    "k_factor": "K-factor",
    "tax": "tax factor",
    "capital_tax": "capital tax factor",
    "price_cap": "price cap",
    "inflation": "price escalator",
    "productivity": "productivity factor",
    "network": "network percentage",
    "connection": "connection percentage",
    "roe": "return on equity",
    "debt_rate": "debt rate",
    "rate_base": "rate base",
    "threshold": "claim per kWh",
    "current_adder": "current smart meter adder",
    "proposed_adder": "proposed smart meter adder",
    "k_factor_amount": "change in revenue requirement from the K-factor",
    "tax_amount": "change in tax",
}
_REBALANCING = ("k_factor", "tax", "capital_tax")
# Figures that belong to a whole worksheet: its kind and words, and the figure's name there.
_ON_A_SHEET: dict[str, tuple[str, dict[str, str], str]] = {
    "price_cap": ("price_cap_index", {}, "index"),
    "inflation": ("price_cap_index", {}, "inflation"),
    "productivity": ("price_cap_index", {}, "productivity"),
    "network": ("transmission", {"charge": "network"}, "percent"),
    "connection": ("transmission", {"charge": "connection"}, "percent"),
    "roe": ("k_factor", {}, "roe"),
    "debt_rate": ("k_factor", {}, "debt_rate"),
    "rate_base": ("k_factor", {}, "rate_base"),
    "capital_tax": ("capital_tax", {}, "factor"),
    "threshold": ("threshold", {}, "claim per kWh"),
}
# Figures in a worksheet's column for the rate year.
_IN_THE_RATE_YEAR = {
    "k_factor": ("k_factor", "factor"),
    "tax": ("tax", "factor"),
    "k_factor_amount": ("k_factor", "difference"),
    "tax_amount": ("tax", "change"),
}


def factor_claim(claim: Entry, filing: Filing, book: RateBook) -> Rule | Comparison:
    subjects = [claim.label, *claim.words.get("also", "").split()]
    readings = [term for subject in subjects for term in _readings(subject, claim.figures["stated"], filing, book)]
    rule = stated_rule(FACTOR, claim, _NAMES[claim.label], readings)
    if _may_be_an_earlier_year(claim, filing) and not holds(FACTOR, rule.figure, rule.term):
        return skipped(FACTOR, None, rule.item, claim.source, "the model of the earlier year that the sentence names")
    return rule


def _may_be_an_earlier_year(claim: Entry, filing: Filing) -> bool:
    """Last year's factors are often recalled. 2006 is named for the model's inputs, and had no factors."""
    years = [int(year) for year in claim.words["years"].split()]
    changes_yearly = claim.label in (*_REBALANCING, "price_cap", "inflation", "network", "connection")
    return changes_yearly and any(2006 < year < (filing.effective_on or date.max).year for year in years)


def _readings(subject: str, stated: Figure, filing: Filing, book: RateBook) -> list[Term]:
    name = f"{_NAMES[subject]} in the model"
    figure = _adder(subject, filing, book) if subject.endswith("_adder") else _in_the_model(subject, filing)
    readings = [copied(figure, name, stated)] if figure else [missing(f"the {name}")]
    if subject == "price_cap" and figure:
        factors = [
            copied(found, _NAMES[each], stated) for each in _REBALANCING if (found := _in_the_model(each, filing))
        ]
        for rebalancing in accumulate(factors):
            readings += [readings[0] + rebalancing, (1 + readings[0]) * (1 + rebalancing) - 1]
    return readings


def _in_the_model(subject: str, filing: Filing) -> Figure | None:
    """What is applied to rates comes first."""
    figures: list[Figure | None] = [*applied_percentages(filing, subject)]
    if subject in _ON_A_SHEET:
        kind, words, name = _ON_A_SHEET[subject]
        for sheet in filing.sheets(kind, **words):
            figures += [sheet.figures.get(name), *(entry.figures.get(name) for entry in sheet.entries[:1])]
    if subject in _IN_THE_RATE_YEAR:
        kind, name = _IN_THE_RATE_YEAR[subject]
        figures += [rate_year(filing, sheet).figures.get(name) for sheet in filing.sheets(kind)]
    return next(filter(None, figures), None)


def _adder(subject: str, filing: Filing, book: RateBook) -> Figure | None:
    side = "current" if subject == "current_adder" else "proposed"
    sheets = [sheet for sheet in filing.sheets("adder", side=side) if "smart meter" in sheet.words["name"].lower()]
    typed = [each.figures.get("fixed") for sheet in sheets for each in (sheet, *sheet.entries)]
    on_tariff = [book.rate(side, rate_class, "smart_meter") for rate_class in book.classes(side)]
    steps = filing.sheets("step", step="base" if side == "current" else "final", part="fixed")
    in_rates = [entry.figures.get("smart_meter") for sheet in steps for entry in sheet.entries]
    return next(filter(None, [*typed, *on_tariff, *in_rates]), None)


def structure_claim(claim: Entry, filing: Filing) -> Iterator[Rule | Comparison]:
    sheet = next(filing.sheets("k_factor"), None)
    years = [entry for entry in (rate_year(filing, sheet), *sheet.entries) if "debt" in entry.figures] if sheet else []
    if not years:
        item = "capital structure in the manager's summary"
        yield skipped(STRUCTURE, None, item, claim.source, "the deemed capital structure on the K-factor worksheet")
        return
    # The end of the transition may lie after the last year on the worksheet.
    years += [entry for steps in filing.sheets("capital_transition") for entry in steps.entries]
    year = max(years, key=lambda entry: sum(_is_near(entry, share, figure) for share, figure in claim.figures.items()))
    swapped = all(
        _is_near(year, other, claim.figures[share]) for share, other in (("debt", "equity"), ("equity", "debt"))
    )
    for share, figure in claim.figures.items():
        yield Rule(
            STRUCTURE,
            None,
            f"{share} share in the manager's summary",
            figure,
            exact(year.figures[share], f"{year.label} {share} share on the K-factor worksheet"),
            role="overall",
            cause=" ".join(f"{name} {each}" for name, each in sorted(claim.figures.items())),
            suspects=[(figure.value, "debt and equity the wrong way round")] if swapped else (),
        )


def _is_near(year: Entry, share: str, stated: Figure) -> bool:
    due = value_of(exact(year.figures[share], share))
    return due is not None and abs(due * 100 - stated.value) <= stated.slack
