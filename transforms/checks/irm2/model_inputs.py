"""The adders, riders and low voltage rates typed into the rate model reach the tariff unchanged."""

from collections.abc import Iterator

from ....model.charges import rider_topic, tariff_places
from ....model.filing import Filing
from ....model.tables.irm2 import InputRow, InputSheet, PriceCapIndex
from ....model.tariff import Charge
from ....model.worksheet import PARTS, Part
from ...engine.rules import Rule, define
from ...engine.terms import exact, rounded
from ...normalise.rate_book import RateBook

PRICE_CAP_INDEX = define("irm.price_cap_index", "error", "The price cap index", "Inflation less productivity.")
UNIFORM_AMOUNT = define(
    "irm.uniform_amount",
    "error",
    "A uniform adder or rider",
    "Each class that it applies to has the sheet's uniform amount.",
)
CARRIED = define(
    "irm.input_to_tariff",
    "error",
    "An adder, rider or low voltage rate reaches the tariff",
    "The tariff's line equals the amount on the model's input sheet.",
)


def check_model_inputs(filing: Filing, book: RateBook) -> Iterator[Rule]:
    for cap in filing.sheets(PriceCapIndex):
        index = exact(cap.inflation, "price escalator") - exact(cap.productivity, "productivity factor")
        yield Rule(PRICE_CAP_INDEX, None, "price cap index", cap.index, index)
    for sheet in filing.sheets(InputSheet):
        for entry in sheet.entries:
            if entry.applies:
                yield from _carried(sheet, entry, book)


def _carried(sheet: InputSheet, entry: InputRow, book: RateBook) -> Iterator[Rule]:
    side, name = sheet.side, sheet.name or "low voltage rate"
    if sheet.fixed and entry.fixed:
        uniform = exact(sheet.fixed, f"uniform amount of {name}")
        yield Rule(UNIFORM_AMOUNT, entry.rate_class, f"{side} {name}, fixed amount", entry.fixed, uniform)
    for part in PARTS:
        amount = entry.amount(part)
        charge = _tariff_line(sheet, part, book.charges(side, entry.rate_class))
        if amount and charge and charge.rate:
            typed = exact(amount, f"{name} on the model's input sheet")
            term = rounded(typed, max(charge.rate.places, tariff_places(charge.unit)))
            yield Rule(CARRIED, entry.rate_class, f"{side} {charge.description}", charge.rate, term, exact=True)


def _tariff_line(sheet: InputSheet, part: Part, charges: list[Charge]) -> Charge | None:
    charges = [charge for charge in charges if (charge.unit == "$") == (part == "fixed")]
    name = sheet.name or ""
    if sheet.kind == "low_voltage" or (sheet.kind == "adder" and rider_topic(name) == "smart_meter"):
        fits = [
            charge
            for charge in charges
            if charge.key == ("low_voltage" if sheet.kind == "low_voltage" else "smart_meter")
        ]
    else:
        fits = [charge for charge in charges if charge.key == "rider" and name.lower() in charge.description.lower()]
    return fits[0] if len(fits) == 1 else None
