"""The sheets that restate a rate model's results. `used` holds the model's figures, by their keys."""

import math
import struct
from decimal import Decimal as D

from .applications import Application, RateClass
from .pages import Draft, Sheet, to_places

_PLACES = {"fixed": 2, "volumetric": 4}
_LEVELS = (250, 600, 1_000, 1_400, 2_250)
_SIDES = {"proposed": "Applied For Bill", "current": "Current Bill"}


def managers_summary(draft: Draft, application: Application, used: dict[str, D]) -> Sheet:
    sheet, first = draft.sheet("Manager's Summary"), application.classes[0]
    sheet.add("Manager's Summary")
    sheet.add(f"October 21, {application.effective_on.year - 1}")
    claims = {
        f"{name} adjustment": (f"{name}/uniform/fixed", 3 if name == "OCT" else 1) for name in application.factors
    }
    claims |= {"Price cap index": ("index/result", 1)}
    claims |= {f"RTSR {charge} adjustment": (f"{charge}/uniform", 1) for charge in ("network", "connection")}
    for label, (key, places) in claims.items():
        sheet.add(label, draft.cell(f"summary/{label}", used[key], places, percent=True))
    before, after = (used[f"bill/{first.name}/{side}/Total Bill/charge"] for side in ("current", "proposed"))
    sheet.add("Monthly bill impacts")
    sheet.add("Rate Class", "Current Bill", "Proposed Bill", "$ Change", "% Change")
    amounts = {"current": before, "proposed": after, "change": after - before}
    cells = [draft.cell(f"summary/bill/{name}", amount, 2) for name, amount in amounts.items()]
    sheet.add(first.name, *cells, draft.cell("summary/bill/percent change", after / before - 1, 1, percent=True))
    return sheet


def changes_sheet(draft: Draft, application: Application, used: dict[str, D]) -> Sheet:
    sheet = draft.sheet("O1.1 Summary of Changes")
    sheet.add("Summary of Changes To General Service Charge and Distribution Volumetric Charge")
    for each in application.classes:
        sheet.add(None, "Fixed", "Volumetric")
        sheet.add(each.name, "($)", f"$/{each.unit}")
        for label, keys in _lines(application).items():
            amounts = {part: sum(used[key.format(f"{each.name}/{part}")] for key in keys) for part in _PLACES}
            places = dict.fromkeys(_PLACES, 2) if "Base" in label else _PLACES
            cells = [draft.cell(f"changes/{each.name}/{label}/{part}", amounts[part], places[part]) for part in _PLACES]
            sheet.add(label, *cells if keys else [])
    return sheet


def _lines(application: Application) -> dict[str, list[str]]:
    """Each line's label, and the model's figures that it adds."""
    factors = {f"{name} Adjustment to Rates": [f"rebalanced/{{}}/{name}"] for name in application.factors}
    if application.effective_on.year <= 2009:
        return {
            "Current Rates": ["current/{}"],
            "Less Rate Adders": [],
            "Smart Meters Rate Adder": ["base/{}/adder"],
            "Rate Rebalancing Adj": [],
            **factors,
            "Price Cap Adj": [],
            "Price Cap Adjustment - General": ["capped/{}/Price Cap"],
            "Smart Meters Rate Adder (new)": ["final/{}/Smart Meters Rate"],
            "Applied For Rates": ["proposed/{}"],
        }
    return {
        "Current Tariff Rates": ["current/{}"],
        "Less: Rate Adders Embedded in Tariff Rates": [],
        "Smart Meters": ["base/{}/adder"],
        "Low Voltage Volumetric Charge": ["base/{}/low_voltage"],
        "Total: Rate Adders Embedded in Tariff Rates": ["base/{}/adder", "base/{}/low_voltage"],
        "Current Base Distribution Rates": ["base/{}/result"],
        "Rate Rebalancing Adjustments": [],
        **factors,
        "Total Rate Rebalancing Adjustments": [key for [key] in factors.values()],
        "Price Cap Adjustments": [],
        "GDP-IPI PCI Adjust to Rate": ["capped/{}/Price Cap"],
        "Total Price Cap Adjustments": ["capped/{}/Price Cap"],
        "Applied For Base Distribution Rates": ["final/{}/result"],
        "Applied For Tariff Distribution Rates": ["proposed/{}"],
    }


def threshold_sheet(draft: Draft, application: Application, used: dict[str, D]) -> Sheet:
    """For the first class, which must be billed by the kWh."""
    sheet, each = draft.sheet("O2.0 Threshold Test"), application.classes[0]
    assert each.bill is not None and each.unit == "kWh"

    def row(label: str, key: str, values: list[D], places: int = 2, percent: bool = False) -> list[D]:
        pairs = [draft.figure(f"levels/{at}/{key}", value, places, percent) for at, value in enumerate(values)]
        sheet.add(label, *(cell for cell, _ in pairs))
        return [value for _, value in pairs]

    sheet.add("Rate Class Threshold Test")
    sheet.add(each.name)
    kwh = row("kWh", "kWh", [D(level) for level in _LEVELS], 0)
    single = D(struct.unpack("f", struct.pack("f", float(each.bill[2])))[0])
    adjusted = row("Loss Factor Adjusted kWh", "adjusted", [D(math.ceil(level * single)) for level in kwh], 0)
    priced = {
        side: [_parts(application, each, used, side, *level) for level in zip(kwh, adjusted, strict=True)]
        for side in _SIDES
    }
    for part in (
        "Energy",
        "Distribution",
        "Retail Transmission",
        "Delivery",
        "Regulatory",
        "Debt Retirement Charge",
        "GST",
        "Total Bill",
    ):
        sheet.add(part)
        for side, label in _SIDES.items():
            amounts = row(label, f"{side}/{part}", [_amount(part, level) for level in priced[side]])
            for level, amount in zip(priced[side], amounts, strict=True):
                level[part] = amount
        after, before = ([level[part] for level in priced[side]] for side in _SIDES)
        changes = row("$ Impact", f"{part}/change", [new - old for new, old in zip(after, before, strict=True)])
        row(
            "% Impact",
            f"{part}/percent change",
            [change / old for change, old in zip(changes, before, strict=True)],
            1,
            True,
        )
    return sheet


def _amount(part: str, level: dict[str, D]) -> D:
    if part == "Delivery":
        return level["Distribution"] + level["Retail Transmission"]
    if part not in ("GST", "Total Bill"):
        return level[part]
    taxed = sum(level[name] for name in ("Energy", "Delivery", "Regulatory", "Debt Retirement Charge"))
    return to_places(taxed * D("0.05"), 2) if part == "GST" else taxed + level["GST"]


def _parts(
    application: Application, each: RateClass, used: dict[str, D], side: str, kwh: D, adjusted: D
) -> dict[str, D]:
    def charged(**volumes: D) -> D:
        rates = {charge: used.get(f"{side}/{each.name}/{charge}", D(0)) for charge in volumes}
        return sum((to_places(rates[charge] * volume, 2) for charge, volume in volumes.items()), D(0))

    (low, high), one = application.energy_prices, D(1)
    return {
        "Energy": to_places(low * min(adjusted, D(600)) + high * max(adjusted - 600, D(0)), 2),
        "Distribution": charged(fixed=one, adder=one, volumetric=kwh, low_voltage=kwh, rider=kwh),
        "Retail Transmission": charged(network=adjusted, connection=adjusted),
        "Regulatory": charged(wholesale=adjusted, rural=adjusted, supply=one),
        "Debt Retirement Charge": to_places(kwh * D("0.007"), 2),
    }
