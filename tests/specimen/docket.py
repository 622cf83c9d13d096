"""A whole made-up docket: the IRM Rate Generator, a manager's summary without the model, and the decision.

The first part of a figure's key is its tab, or "summary" or "decision". A figure that those two quote from the model
has the model's key after "text" or "table": summary/table/proposed/RESIDENTIAL/fixed.
"""

from decimal import Decimal as D

from .continuity_sheet import continuity_sheet
from .docket_facts import RESIDENTIAL, Facts, made_up_facts
from .docket_prose import MADE_UP, Reporter, decision, summary
from .docket_tables import Author, Column
from .docket_tariffs import Tariff, bill_sheets, long_date, price_cap_sheet, print_tariff
from .group_1_sheets import (
    Determinants,
    allocation_sheet,
    capacity_sheet,
    deferral_sheet,
    determinants_sheet,
    global_adjustment_sheet,
)
from .pages import Draft, Mistake, Sheet
from .tax_sheets import tax_rider_sheet, tax_sheet
from .wholesale_sheets import (
    billing_units_sheet,
    low_voltage_sheet,
    retail_rates_sheet,
    uniform_rates_sheet,
    wholesale_sheets,
)

Docket = dict[str, list[Sheet]]
"""The model, the application and the decision."""

EARLIER_RUNS = ("inflation", "power", "global adjustment", "prescribed rate", "network price", "tax rate")
"""The inputs that a summary's run of the model can have had otherwise."""


def docket(number: int, mistakes: dict[str, Mistake] | None = None, earlier: str | None = None) -> Docket:
    """The same number always gives the same docket. `earlier` is one of `EARLIER_RUNS`."""
    return docket_from(made_up_facts(number), mistakes, earlier)


def docket_from(facts: Facts, mistakes: dict[str, Mistake] | None = None, earlier: str | None = None) -> Docket:
    """A carried mistake in the model reaches the summary and the decision."""
    mistakes = mistakes or {}
    model = quoted = Draft(mistakes)
    proposed = _model(Author(facts, model))
    if earlier:
        quoted = Draft(mistakes | _earlier_input(facts, earlier))
        _model(Author(facts, quoted))
    application, order = Draft(mistakes), Draft(mistakes)
    summary(Reporter(facts, application, quoted.used, "summary"))
    decision(Reporter(facts, order, model.used, "decision"), proposed)
    return {"model": model.sheets, "application": application.sheets, "decision": order.sheets}


def _earlier_input(facts: Facts, name: str) -> dict[str, Mistake]:
    transactions = f"{facts.year - 2}_principal_transactions"
    key, difference = {
        "inflation": ("cap/inflation factor", "-0.003"),
        "power": (f"continuity/1588/{transactions}", "148250"),
        "global adjustment": (f"continuity/1589/{transactions}", "-96400"),
        "prescribed rate": ("continuity/prescribed", "0.0048"),
        "network price": ("utr/IESO/network/forecast", "-0.21"),
        "tax rate": ("tax/now/rate", "-0.011"),
    }[name]
    return {key: Mistake(lambda value: value + D(difference), carried=True)}


def _model(author: Author) -> Tariff:
    """Gives the proposed tariff."""
    model = author.facts.model
    sheet = author.sheet("Information|Information Sheet", f"{author.facts.year} IRM Rate Generator")
    sheet.add(MADE_UP)
    sheet.add("Utility Name", model.ldc)
    sheet.add("Assigned EB Number", model.docket)
    sheet.add("Effective Date", long_date(model.effective_on))
    sheet = author.sheet("Current Tariff|Current Tariff Schedule", "Current Tariff of Rates and Charges")
    current = print_tariff(author, sheet, "current", {each.name: each.rates for each in model.classes})
    rates = {
        name: {line: rate for line, rate in own.items() if not line.endswith("_rider")} for name, own in current.items()
    }
    claims, claim = continuity_sheet(author)
    determinants = determinants_sheet(author, claim)
    for line, riders in _riders(author, claims, determinants).items():
        for name, rider in riders.items():
            rates[name] |= {line: rider} if rider else {}
    _transmission(author, rates, determinants)
    price_cap_sheet(author, rates)
    sheet = author.sheet("Proposed Tariff|Final Tariff Schedule", "Proposed Tariff of Rates and Charges")
    proposed = print_tariff(author, sheet, "proposed", rates)
    bill_sheets(author, current, proposed)
    return proposed


def _riders(author: Author, claims: Column, determinants: Determinants) -> dict[str, Column]:
    """By the tariff's line."""
    allocated = allocation_sheet(author, claims, determinants)
    riders = {
        "global_rider": global_adjustment_sheet(author, claims["1589"], determinants),
        "capacity_rider": capacity_sheet(author, claims["1580 CBR"], determinants),
    }
    riders["deferral_rider"], riders["non_wmp_rider"] = deferral_sheet(author, allocated, determinants)
    tax = tax_rider_sheet(author, tax_sheet(author), determinants)
    return riders | {"fixed_rider": {RESIDENTIAL: tax.pop(RESIDENTIAL, D(0))}, "volumetric_rider": tax}


def _transmission(author: Author, rates: Tariff, determinants: Determinants) -> None:
    billed = billing_units_sheet(author, rates, determinants)
    retail_rates_sheet(author, rates, billed, wholesale_sheets(author, uniform_rates_sheet(author)))
    if author.facts.low_voltage_cost:
        for name, rate in low_voltage_sheet(author, rates, billed, determinants).items():
            rates[name]["low_voltage"] = rate
