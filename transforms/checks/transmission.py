"""Retail transmission rates moved by a uniform percentage."""

from collections.abc import Iterator
from dataclasses import replace

from ...model.filing import Filing
from ...model.worksheet import Entry, Worksheet
from ..charge_terms import conditions_of
from ..rate_book import RateBook
from ..rules import Rule, define
from ..terms import ZERO, exact, given, rounded, rounded_product, shown

CARRIED = define(
    "rtsr.carried",
    "error",
    "The inputs of a transmission rate",
    "The current rate is the tariff's, and the percentage is the sheet's.",
)
ADJUSTMENT = define(
    "rtsr.adjustment",
    "error",
    "A transmission adjustment",
    "The current rate times the percentage, rounded to 6 decimals.",
)
FINAL = define("rtsr.final", "error", "An adjusted transmission rate", "The current rate plus its adjustment.")
TARIFF = define("rtsr.tariff_rate", "error", "An applied-for transmission rate", "The adjusted rate, to 4 decimals.")
OVERALL = define(
    "rtsr.from_inputs",
    "error",
    "An applied-for transmission rate, from the model's inputs",
    "The whole calculation, from the current rate and the percentage alone.",
)


def check_transmission_rates(filing: Filing, book: RateBook) -> Iterator[Rule]:
    for sheet in filing.sheets("transmission"):
        for entry in sheet.entries:
            yield from _rules(sheet, entry, book)


def _rules(sheet: Worksheet, entry: Entry, book: RateBook) -> Iterator[Rule]:
    key, rate_class, figures = sheet.words["charge"], entry.rate_class, entry.figures
    name = _tariff_name(sheet, entry, book)
    label = f"{name.replace('_', ' ')} rate"
    on_tariff, uniform = book.rate("current", rate_class, name), sheet.figures.get("percent")
    first_rate = exact(on_tariff or figures.get("current"), f"current {label}")
    # A percentage that follows the provincial rates may be unrounded, and show three decimals of many.
    percent_term = (
        shown
        if any(figure.printed != round(figure.printed, 1) for figure in [uniform or figures.get("percent")] if figure)
        else exact
    )
    first_percent = percent_term(uniform or figures.get("percent"), f"uniform {key} percentage")
    current, percent = (
        exact(figures.get("current"), f"starting {label}"),
        percent_term(figures.get("percent"), f"{key} percentage"),
    )
    if entry.words["applies"] == "no":
        first_percent = percent = given(ZERO, "no adjustment for this class")
    elif uniform and "percent" in figures:
        yield Rule(CARRIED, rate_class, f"percentage on the {label}", figures["percent"], first_percent)
    if on_tariff and "current" in figures:
        yield Rule(CARRIED, rate_class, f"starting {label}", figures["current"], first_rate)
    adjustment = rounded_product(current * percent, 6)
    if "adjustment" in figures:
        yield Rule(
            ADJUSTMENT,
            rate_class,
            f"adjustment to the {label}",
            figures["adjustment"],
            adjustment,
            unsigned=True,
            places=6,
        )
        adjustment = exact(figures["adjustment"], f"adjustment to the {label}")
    final = current + adjustment
    if "final" in figures:
        yield Rule(FINAL, rate_class, f"adjusted {label}", figures["final"], final, places=6)
        final = exact(figures["final"], f"adjusted {label}")
    if proposed := book.rate("proposed", rate_class, name):
        stale = [(on_tariff.value, "last year's rate")] if on_tariff else []
        step = Rule(
            TARIFF, rate_class, f"proposed {label}", proposed, rounded(final, 4), exact=True, places=4, suspects=stale
        )
        yield step
        overall = rounded(first_rate + rounded_product(first_rate * first_percent, 6).named("adjustment"), 4)
        yield replace(step, check=OVERALL, term=overall, role="overall")


def _tariff_name(sheet: Worksheet, entry: Entry, book: RateBook) -> str:
    """The model clips its labels, often before "Interval metered", so rows are also matched by their order."""
    key = sheet.words["charge"]
    rows = [other for other in sheet.entries if other.rate_class == entry.rate_class]
    charges = [
        charge
        for charge in book.charges("current", entry.rate_class)
        if charge.key == key and charge.rate and charge.rate.value
    ]
    if len(rows) == len(charges):
        return charges[rows.index(entry)].name
    return " ".join([key, *conditions_of(entry.label, key)])
