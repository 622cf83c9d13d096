"""The rate model's bill impact sheet for one class."""

import math
import struct
from dataclasses import dataclass, field
from decimal import Decimal

from .applications import Application, RateClass
from .pages import Cell, Draft, Sheet, to_places

_CHARGES = {
    "fixed": "Service Charge",
    "adder": "Service Charge Rate Adder(s)",
    "volumetric": "Distribution Volumetric Rate",
    "low_voltage": "Low Voltage Volumetric Rate",
    "rider": "Distribution Volumetric Rate Rider(s)",
    "network": "Retail Transmission Rate - Network Service Rate",
    "connection": "Retail Transmission Rate - Line and Transformation Connection Service Rate",
    "wholesale": "Wholesale Market Service Rate",
    "rural": "Rural Rate Protection Charge",
    "supply": "Standard Supply Service - Administration Charge (if applicable)",
}
_FIXED = ("fixed", "adder", "supply")


@dataclass
class _Side:
    """Prices the lines of one side, in order."""

    draft: Draft
    key: str
    cells: dict[str, list[Cell]] = field(default_factory=dict)
    amounts: dict[str, Decimal] = field(default_factory=dict)

    def line(self, label: str, volume: Decimal, rate: Decimal, places: int = 4, percent: bool = False) -> Decimal:
        volume_cell, volume = self.draft.figure(
            f"{self.key}/{label}/volume", volume, 0 if volume % 1 == 0 and not percent else 2
        )
        rate_cell, rate = self.draft.figure(f"{self.key}/{label}/rate", rate, places, percent)
        amount = self.total(label, to_places(volume * rate, 2))
        self.cells[label][:2] = [volume_cell, rate_cell]
        return amount

    def total(self, label: str, *amounts: Decimal) -> Decimal:
        cell, self.amounts[label] = self.draft.figure(f"{self.key}/{label}/charge", sum(amounts, Decimal(0)), 2)
        self.cells[label] = [None, None, cell]
        return self.amounts[label]


def bill_sheet(
    draft: Draft, sheet: Sheet, application: Application, rate_class: RateClass, tariffs: dict[str, dict]
) -> None:
    assert rate_class.bill is not None
    key, (kwh, kw, factor) = f"bill/{rate_class.name}", rate_class.bill
    sheet.add(rate_class.name)
    sheet.add("Monthly Rates and Charges", "Metric", "Current Rate", "Applied For Rate")
    rates: dict[str, dict[str, Decimal]] = {side: {} for side in tariffs}
    for charge, label in _CHARGES.items():
        cells = []
        for side, tariff in tariffs.items():
            rate = to_places(tariff.get((rate_class.name, charge), Decimal(0)), 4)
            cell, rates[side][charge] = draft.figure(f"{key}/{side}/{label}/quoted", rate, 2 if charge in _FIXED else 4)
            cells.append(cell if cell.value else "-")
        unit = "$" if charge in _FIXED else "$/kWh" if charge in ("wholesale", "rural") else f"$/{rate_class.unit}"
        sheet.add(label, unit, *cells)
    kwh_cell, kwh = draft.figure(f"{key}/kwh", kwh, 0)
    kw_cell, kw = draft.figure(f"{key}/kw", kw, 2 if kw % 1 else 0)
    factor_cell, factor = draft.figure(f"{key}/loss factor", factor, 4)
    tier_cell, tier = draft.figure(f"{key}/tier", Decimal(600 if rate_class.name == "Residential" else 750), 0)
    sheet.add("Consumption", kwh_cell, "kWh", kw_cell if kw else "-", "kW")
    sheet.add("RPP Tier One", tier_cell, "kWh")
    sheet.add("Loss Factor", factor_cell)
    adjusted = Decimal(math.ceil(float(kwh) * struct.unpack("f", struct.pack("f", float(factor)))[0]))
    volumes = (kwh, adjusted, tier, *((kw, kw) if rate_class.unit == "kW" else (kwh, adjusted)))
    current, proposed = (_priced(_Side(draft, f"{key}/{side}"), rates[side], application, *volumes) for side in tariffs)
    sheet.add(rate_class.name, *["Volume", "RATE $", "CHARGE $"] * 2, "$", "%", "% of Total Bill")
    for label, before in current.amounts.items():
        after = proposed.amounts[label]
        change_cell, change = draft.figure(f"{key}/{label}/change", after - before, 2)
        percent = draft.cell(f"{key}/{label}/percent", change / before if before else Decimal(0), 1, percent=True)
        share = draft.cell(f"{key}/{label}/share", after / proposed.amounts["Total Bill"], 2, percent=True)
        sheet.add(label, *current.cells[label], *proposed.cells[label], change_cell, percent, share)


def _priced(
    side: _Side, rates: dict[str, Decimal], application: Application,
    kwh: Decimal, adjusted: Decimal, tier: Decimal, distributed: Decimal, transmitted: Decimal,
) -> _Side:  # fmt: skip
    def lines(volume: Decimal, *charges: str) -> list[Decimal]:
        return [
            side.line(_CHARGES[charge], Decimal(1), rates[charge], 2)
            if charge in _FIXED
            else side.line(_CHARGES[charge], volume, rates[charge])
            for charge in charges
        ]

    first = side.line("Energy First Tier (kWh)", min(tier, adjusted), application.energy_prices[0])
    second = side.line("Energy Second Tier (kWh)", max(adjusted - tier, Decimal(0)), application.energy_prices[1])
    energy = side.total("Sub-Total: Energy", first, second)
    distribution = side.total(
        "Total: Distribution", *lines(distributed, "fixed", "adder", "volumetric", "low_voltage", "rider")
    )
    transmission = side.total("Total: Retail Transmission", *lines(transmitted, "network", "connection"))
    delivery = side.total("Sub-Total: Delivery (Distribution and Retail Transmission)", distribution, transmission)
    regulatory = side.total("Sub-Total: Regulatory", *lines(adjusted, "wholesale", "rural", "supply"))
    debt = side.line("Debt Retirement Charge (DRC)", kwh, Decimal("0.007"), 5)
    before_tax = side.total("Total Bill before Taxes", energy, delivery, regulatory, debt)
    side.total("Total Bill", before_tax, side.line("GST", before_tax, Decimal("0.05"), 0, percent=True))
    return side
