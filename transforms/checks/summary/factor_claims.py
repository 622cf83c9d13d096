"""A summary's claims about the model's factors, the smart meter adder and the capital structure."""

from collections.abc import Iterator
from datetime import date
from itertools import accumulate, chain

from ....model.comparison import Comparison
from ....model.figure import Figure
from ....model.filing import Filing
from ....model.tables.deferral import ThresholdTest
from ....model.tables.irm2 import (
    CapitalShares,
    CapitalTax,
    CapitalTransition,
    KFactor,
    KFactorYear,
    PriceCapIndex,
    Tax,
    TaxYear,
)
from ....model.tables.summary import FigureClaim, StructureClaim
from ....model.tables.transmission import Transmission
from ...engine.rules import Rule, define, skipped
from ...engine.terms import Term, exact, missing, value_of
from ...normalise.rate_book import RateBook
from ..figures import as_copied, holds
from ..irm2.distribution import FACTORS
from ..irm2.model_sheets import applied_percentages, input_sheets, rate_year, steps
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


def factor_claim(claim: FigureClaim, filing: Filing, book: RateBook) -> Rule | Comparison:
    subjects = [claim.label, *claim.also]
    readings = [term for subject in subjects for term in _readings(subject, claim.stated, filing, book)]
    rule = stated_rule(FACTOR, claim, _NAMES[claim.label], readings)
    if _may_be_an_earlier_year(claim, filing) and not holds(FACTOR, rule.figure, rule.term):
        return skipped(FACTOR, None, rule.item, claim.source, "the model of the earlier year that the sentence names")
    return rule


def _may_be_an_earlier_year(claim: FigureClaim, filing: Filing) -> bool:
    """Last year's factors are often recalled. 2006 is named for the model's inputs, and had no factors."""
    changes_yearly = claim.label in (*_REBALANCING, "price_cap", "inflation", "network", "connection")
    return changes_yearly and any(2006 < year < (filing.effective_on or date.max).year for year in claim.years)


def _readings(subject: str, stated: Figure, filing: Filing, book: RateBook) -> list[Term]:
    name = f"{_NAMES[subject]} in the model"
    figure = _adder(subject, filing, book) if subject.endswith("_adder") else _in_the_model(subject, filing)
    readings = [as_copied(figure, name, stated)] if figure else [missing(f"the {name}")]
    if subject == "price_cap" and figure:
        factors = [
            as_copied(found, _NAMES[each], stated) for each in _REBALANCING if (found := _in_the_model(each, filing))
        ]
        for rebalancing in accumulate(factors):
            readings += [readings[0] + rebalancing, (1 + readings[0]) * (1 + rebalancing) - 1]
    return readings


def _in_the_model(subject: str, filing: Filing) -> Figure | None:
    """What is applied to rates comes first."""
    applied = applied_percentages(filing, subject) if subject in FACTORS else []
    printed = (figure for name, figure in _on_worksheets(filing) if name == subject)
    return next(filter(None, chain(applied, printed)), None)


def _on_worksheets(filing: Filing) -> Iterator[tuple[str, Figure | None]]:
    """Each subject's figure on the sheet that derives it, or that it is typed into."""
    for sheet in filing.worksheets:
        if isinstance(sheet, PriceCapIndex):
            yield from (
                ("price_cap", sheet.index),
                ("inflation", sheet.inflation),
                ("productivity", sheet.productivity),
            )
        elif isinstance(sheet, Transmission):
            yield sheet.charge, sheet.percent or sheet.entries[0].percent
        elif isinstance(sheet, KFactor):
            year = rate_year(filing, sheet, KFactorYear)
            yield from (("roe", sheet.roe), ("debt_rate", sheet.debt_rate), ("rate_base", sheet.rate_base))
            yield from (("k_factor", year.factor), ("k_factor_amount", year.difference))
        elif isinstance(sheet, Tax):
            year = rate_year(filing, sheet, TaxYear)
            yield from (("tax", year.factor), ("tax_amount", year.change))
        elif isinstance(sheet, CapitalTax):
            yield "capital_tax", sheet.factor or sheet.entries[0].factor
        elif isinstance(sheet, ThresholdTest):
            yield "threshold", sheet.claim_per_kwh


def _adder(subject: str, filing: Filing, book: RateBook) -> Figure | None:
    side = "current" if subject == "current_adder" else "proposed"
    sheets = [sheet for sheet in input_sheets(filing, "adder", side) if "smart meter" in (sheet.name or "").lower()]
    typed = [each.fixed for sheet in sheets for each in (sheet, *sheet.entries)]
    on_tariff = [book.rate(side, rate_class, "smart_meter") for rate_class in book.classes(side)]
    tables = steps(filing, "base" if side == "current" else "final", "fixed")
    in_rates = [row.smart_meter for step in tables for row in step.entries]
    return next(filter(None, [*typed, *on_tariff, *in_rates]), None)


def structure_claim(claim: StructureClaim, filing: Filing) -> Iterator[Rule | Comparison]:
    sheet = filing.sheet(KFactor)
    columns = (rate_year(filing, sheet, KFactorYear), *sheet.entries) if sheet else ()
    years: list[KFactorYear | CapitalShares] = [year for year in columns if year.debt]
    if not years:
        item = "capital structure in the manager's summary"
        yield skipped(STRUCTURE, None, item, claim.source, "the deemed capital structure on the K-factor worksheet")
        return
    # The end of the transition may lie after the last year on the worksheet.
    years += [entry for table in filing.sheets(CapitalTransition) for entry in table.entries]
    year = max(years, key=lambda year: _is_near(year.debt, claim.debt) + _is_near(year.equity, claim.equity))
    swapped = _is_near(year.equity, claim.debt) and _is_near(year.debt, claim.equity)
    shares = [("debt", claim.debt, year.debt), ("equity", claim.equity, year.equity)]
    for share, figure, due in reversed(shares) if claim.equity_first else shares:
        yield Rule(
            STRUCTURE,
            None,
            f"{share} share in the manager's summary",
            figure,
            exact(due, f"{year.label} {share} share on the K-factor worksheet"),
            role="overall",
            cause=f"debt {claim.debt} equity {claim.equity}",
            suspects=[(figure.value, "debt and equity the wrong way round")] if swapped else (),
        )


def _is_near(share: Figure | None, stated: Figure) -> bool:
    due = value_of(exact(share, "share"))
    return due is not None and abs(due * 100 - stated.value) <= stated.slack
