"""The bill impact table of the IRM Rate Generator, with Sub-Totals A, B and C."""

from dataclasses import dataclass, field
from decimal import Decimal as D

from .pages import Cell, Draft, Number, Sheet

Rates = dict[str, D]

_NON_RPP = {"wholesale": "Non-RPP (Other)", "retailer": "Non-RPP (Retailer)"}


@dataclass(frozen=True)
class Customer:
    kwh: D
    kw: D = D(0)
    connections: D = D(1)
    plans: tuple[str, ...] = ("tou",)
    """The table has a set of totals for each."""
    named: bool = True
    """The table says which class it is for."""

    @property
    def supply(self) -> str:
        return next((kind for plan, kind in _NON_RPP.items() if plan in self.plans), "RPP")


class Dollars(Number):
    """In the accounting format."""

    def __str__(self) -> str:
        return "$ -" if not self.value else f"$ ({-self.shown:,f})" if self.shown < 0 else f"$ {self.shown + 0:,f}"


_TOU = {"Off": (D("0.098"), D("0.64")), "Mid": (D("0.157"), D("0.18")), "On": (D("0.203"), D("0.18"))}
_TIERS, _THRESHOLD, _WHOLESALE_PRICE = (D("0.120"), D("0.142")), D(750), D("0.1596")
_TAX, _REBATE = D("0.13"), D("0.235")
PLAN_NAMES = {
    "tou": "TOU",
    "tiered": "RPP",
    "wholesale": "Average IESO Wholesale Market Price",
    "retailer": "Non-RPP Retailer Avg. Price",
}


@dataclass
class _Side:
    """Prices the lines of one side, in order. Nothing is rounded but the display. A bar marks where a label wraps."""

    draft: Draft
    key: str
    cells: dict[str, list[Cell]] = field(default_factory=dict)
    amounts: dict[str, D] = field(default_factory=dict)

    def dollars(self, key: str, value: D, places: int) -> tuple[Cell, D]:
        cell, value = self.draft.figure(f"{self.key}/{key.replace('|', ' ')}", value, places)
        return Dollars(cell.key, cell.value, places), value

    def line(self, label: str, rate: D, volume: D, places: int = 4) -> D:
        rate_cell, rate = self.dollars(f"{label}/rate", rate, places)
        volume_cell, volume = self.draft.figure(f"{self.key}/{label.replace('|', ' ')}/volume", volume, 0)
        amount = self.total(label, rate * volume)
        self.cells[label][:2] = [rate_cell, volume_cell if volume_cell.value else "-"]
        return amount

    def percentage(self, label: str, rate: D, places: int, base: D) -> D:
        rate_cell, rate = self.draft.figure(f"{self.key}/{label}/rate", rate, places, percent=True)
        amount = self.total(label, rate * base)
        self.cells[label][0] = rate_cell
        return amount

    def total(self, label: str, *amounts: D) -> D:
        cell, self.amounts[label] = self.dollars(f"{label}/charge", sum(amounts, D(0)), 2)
        self.cells[label] = [None, None, cell]
        return self.amounts[label]


def bill_key(rate_class: str, customer: Customer) -> str:
    return f"bill/{rate_class}{' (retailer)' if 'retailer' in customer.plans else ''}"


def bill_sheet(
    draft: Draft, sheet: Sheet, rate_class: str, customer: Customer, tariffs: tuple[Rates, Rates], wrapped: bool
) -> None:
    key = bill_key(rate_class, customer)
    kwh_cell, kwh = draft.figure(f"{key}/kwh", customer.kwh, 0)
    kw_cell, kw = draft.figure(f"{key}/kw", customer.kw, 0)
    if customer.named:
        sheet.add("Customer Class:", f"{rate_class} SERVICE CLASSIFICATION")
    sheet.add("RPP / Non-RPP:", customer.supply)
    sheet.add("Consumption", kwh_cell, "kWh")
    sheet.add("Demand", kw_cell if kw else "-", "kW")
    sides = [_Side(draft, f"{key}/{side}") for side in ("current", "proposed")]
    for side, label, rates in zip(sides, ("Current", "Proposed/Approved"), tariffs, strict=True):
        factor_cell, factor = draft.figure(f"{side.key}/loss factor", rates["loss_factor"], 4)
        sheet.add(f"{label} Loss Factor", factor_cell)
        _price(side, rates, Customer(kwh, kw, customer.connections, customer.plans), factor)
    sheet.add(None, "Current OEB-Approved", None, None, "Proposed", None, None, "Impact")
    if wrapped:
        sheet.add(None, *["Rate", "Volume", "Charge"] * 2)
        sheet.add(None, *["($)", None, "($)"] * 2, "$ Change", "% Change")
    else:
        sheet.add(None, *["Rate ($)", "Volume", "Charge ($)"] * 2, "$ Change", "% Change")
    _print_lines(_Side(draft, key), sheet, sides[0], sides[1], wrapped)


def _print_lines(impact: _Side, sheet: Sheet, current: _Side, proposed: _Side, wrapped: bool) -> None:
    for label, before in current.amounts.items():
        change_cell, change = impact.dollars(f"{label}/change", proposed.amounts[label] - before, 2)
        name = f"{impact.key}/{label.replace('|', ' ')}/percent"
        percent = impact.draft.cell(name, change / before, 2, percent=True) if before else None
        text = label.partition("#")[0]
        *above, last = text.split("|") if wrapped else [text.replace("-|", "-").replace("|", " ")]
        for words in above:
            sheet.add(words)
        sheet.add(last, *current.cells[label], *proposed.cells[label], change_cell, percent)


def _price(side: _Side, rates: Rates, customer: Customer, factor: D) -> None:
    low_volume, adjusted = "wholesale" not in customer.plans, customer.kwh * factor
    supply = D(0) if "retailer" in customer.plans else rates["supply"]
    delivery = _delivery(side, rates, customer, factor)
    regulatory = [
        side.line("Wholesale Market Service Charge (WMSC)", rates["wholesale"] + rates["capacity"], adjusted),
        side.line("Rural and Remote Rate Protection (RRRP)", rates["rural"], adjusted),
        side.line("Standard Supply Service Charge", supply, customer.connections, 2),
    ]
    energy = {
        plan: [side.line(*block) for block in _energy(plan, customer.kwh if low_volume else adjusted)]
        for plan in customer.plans
    }
    for plan, blocks in energy.items():
        name = f"Total Bill on {PLAN_NAMES[plan]}"
        label = f"{name} (before Taxes)" if low_volume else f"{name}#before"
        before = side.total(label, delivery, *regulatory, *blocks)
        tax = side.percentage(f"HST#{plan}", _TAX, 0, before)
        rebate = side.percentage(f"Ontario Electricity Rebate#{plan}", _REBATE, 1, -before if low_volume else D(0))
        side.total(name, before, tax, rebate)


def _energy(plan: str, kwh: D) -> list[tuple[str, D, D]]:
    if plan == "tou":
        return [(f"TOU - {period} Peak", price, kwh * share) for period, (price, share) in _TOU.items()]
    if plan == "tiered":
        blocks = (min(kwh, _THRESHOLD), max(kwh - _THRESHOLD, D(0)))
        return [(f"Energy - RPP - Tier {tier + 1}", _TIERS[tier], blocks[tier]) for tier in (0, 1)]
    return [(PLAN_NAMES[plan], _WHOLESALE_PRICE, kwh)]


def _delivery(side: _Side, rates: Rates, customer: Customer, factor: D) -> D:
    kwh, count, rpp = customer.kwh, customer.connections, customer.supply == "RPP"
    billed, transmitted = customer.kw or kwh, customer.kw or kwh * factor

    def line(label: str, name: str, volume: D, places: int = 4) -> D:
        return side.line(label, rates.get(name, D(0)), volume, places)

    sub_a = side.total(
        "Sub-Total A (excluding pass through)",
        line("Monthly Service Charge", "fixed", count, 2),
        line("Distribution Volumetric Rate", "volumetric", billed),
        line("Fixed Rate Riders", "fixed_rider", count, 2),
        line("Volumetric Rate Riders", "volumetric_rider", billed),
    )
    average = sum(price * share for price, share in _TOU.values()) if rpp else _WHOLESALE_PRICE
    losses = (D(0), D(0)) if "wholesale" in customer.plans else (D(average), kwh * (factor - 1))
    deferral = rates.get("deferral_rider", D(0)) + rates.get("non_wmp_rider", D(0))
    sub_b = side.total(
        "Sub-Total B - Distribution (includes Sub-|Total A)",
        sub_a,
        side.line("Line Losses on Cost of Power", *losses),
        side.line("Total Deferral/Variance Account Rate|Riders", deferral, billed),
        line("CBR Class B Rate Riders", "capacity_rider", billed),
        line("GA Rate Riders", "" if rpp else "global_rider", kwh),
        line("Low Voltage Service Charge", "low_voltage", billed),
        line("Smart Meter Entity Charge (if applicable)", "metering", count, 2),
        line("Additional Fixed Rate Riders", "", count, 2),
    )
    return side.total(
        "Sub-Total C - Delivery (including Sub-|Total B)",
        sub_b,
        line("RTSR - Network", "network", transmitted),
        line("RTSR - Connection and/or Line and|Transformation Connection", "connection", transmitted),
    )
