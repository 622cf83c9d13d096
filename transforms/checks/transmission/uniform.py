"""Retail transmission rates moved by a uniform percentage."""

from collections.abc import Iterator
from dataclasses import replace

from ....model.conditions import naming
from ....model.filing import Filing
from ....model.tables.transmission import Transmission, TransmissionRow
from ...engine.rules import Rule, define
from ...engine.terms import ZERO, exact, given, rounded, rounded_product, shown
from ...normalise.payers import conditions_of
from ...normalise.rate_book import RateBook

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
    for sheet in filing.sheets(Transmission):
        for entry in sheet.entries:
            yield from _rules(sheet, entry, book)


def _rules(sheet: Transmission, entry: TransmissionRow, book: RateBook) -> Iterator[Rule]:
    key, rate_class = sheet.charge, entry.rate_class
    name = _tariff_name(sheet, entry, book)
    label = f"{name.replace('_', ' ')} rate"
    on_tariff, uniform = book.rate("current", rate_class, name), sheet.percent
    first_rate = exact(on_tariff or entry.current, f"current {label}")
    # A percentage that follows the provincial rates may be unrounded, and show three decimals of many.
    typed = uniform or entry.percent
    percent_term = shown if typed and typed.printed != round(typed.printed, 1) else exact
    first_percent = percent_term(typed, f"uniform {key} percentage")
    current, percent = exact(entry.current, f"starting {label}"), percent_term(entry.percent, f"{key} percentage")
    if not entry.applies:
        first_percent = percent = given(ZERO, "no adjustment for this class")
    elif uniform and entry.percent:
        yield Rule(CARRIED, rate_class, f"percentage on the {label}", entry.percent, first_percent)
    if on_tariff and entry.current:
        yield Rule(CARRIED, rate_class, f"starting {label}", entry.current, first_rate)
    adjustment = rounded_product(current * percent, 6)
    if entry.adjustment:
        yield Rule(
            ADJUSTMENT,
            rate_class,
            f"adjustment to the {label}",
            entry.adjustment,
            adjustment,
            unsigned=True,
            places=6,
        )
        adjustment = exact(entry.adjustment, f"adjustment to the {label}")
    final = current + adjustment
    if entry.final:
        yield Rule(FINAL, rate_class, f"adjusted {label}", entry.final, final, places=6)
        final = exact(entry.final, f"adjusted {label}")
    if proposed := book.rate("proposed", rate_class, name):
        stale = [(on_tariff.value, "last year's rate")] if on_tariff else []
        step = Rule(
            TARIFF, rate_class, f"proposed {label}", proposed, rounded(final, 4), exact=True, places=4, suspects=stale
        )
        yield step
        overall = rounded(first_rate + rounded_product(first_rate * first_percent, 6).named("adjustment"), 4)
        yield replace(step, check=OVERALL, term=overall, role="overall")


def _tariff_name(sheet: Transmission, entry: TransmissionRow, book: RateBook) -> str:
    """The model clips its labels, often before "Interval metered", so rows are also matched by their order."""
    key = sheet.charge
    rows = [other for other in sheet.entries if other.rate_class == entry.rate_class]
    charges = [
        charge
        for charge in book.charges("current", entry.rate_class)
        if charge.key == key and charge.rate and charge.rate.value
    ]
    if len(rows) == len(charges):
        return charges[rows.index(entry)].name
    return " ".join([key, *naming(conditions_of(entry.label, key))])
