"""A made-up application in the layout of the IRM Rate Generator: tariffs, price cap, transmission rates and bills."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal as D

from .generator_bills import Customer, Rates, bill_sheet
from .pages import Cell, Draft, Mistake, Sheet, to_places


@dataclass(frozen=True)
class Class:
    name: str
    unit: str
    rates: dict[str, D]
    """The current ones, by the keys of `LINES`."""
    riders: dict[str, D]
    """The proposed ones."""
    billed: D
    """A year's loss-adjusted kWh, or kW."""
    customers: tuple[Customer, ...] = ()
    adjustments: tuple[D, D] = (D(0), D(0))
    """To the fixed and the volumetric rate, from the revenue-to-cost model."""


@dataclass(frozen=True)
class Generator:
    ldc: str
    docket: str
    effective_on: date
    classes: tuple[Class, ...]
    inflation: D = D("0.037")
    productivity: D = D(0)
    stretch: D = D("0.003")
    stretch_group: str = "III"
    loss_factor: D = D("1.0462")
    wholesale_costs: tuple[D, D, D, D] = (D(5_391_274), D(5_702_816), D(3_611_950), D(3_498_377))
    """Network at current and forecast prices, then connection."""
    wrapped: bool = True
    """Headings and long labels take several rows, as they do in print."""
    prints_totals: bool = True
    """The transmission tables end in a row of totals."""
    last_years_levies: tuple[tuple[str, D], ...] = ()
    """The regulatory charges of the current tariff, where they are not those proposed."""


Lines = dict[str, tuple[str, str | None]]

_UNTIL = "effective until December 31, {year}"
LINES: Lines = {
    "fixed": ("Service Charge", "$"),
    "fixed_rider": (f"Rate Rider for Recovery of Incremental Capital - {_UNTIL}", "$"),
    "metering": ("Smart Metering Entity Charge - effective until December 31, 2027", "$"),
    "volumetric": ("Distribution Volumetric Rate", None),
    "low_voltage": ("Low Voltage Service Rate", None),
    "deferral_rider": (f"Rate Rider for Disposition of Deferral/Variance Accounts - {_UNTIL}", None),
    "capacity_rider": (f"Rate Rider for Disposition of Capacity Based Recovery Account - {_UNTIL}", None),
    "global_rider": (f"Rate Rider for Disposition of Global Adjustment Account - {_UNTIL}", "$/kWh"),
    "network": ("Retail Transmission Rate - Network Service Rate", None),
    "network_ev": ("Retail Transmission Rate - Network Service Rate - EV CHARGING", None),
    "connection": ("Retail Transmission Rate - Line and Transformation Connection Service Rate", None),
    "wholesale": ("Wholesale Market Service Rate (WMS) - not including CBR", "$/kWh"),
    "capacity": ("Capacity Based Recovery (CBR) - Applicable for Class B Customers", "$/kWh"),
    "rural": ("Rural or Remote Electricity Rate Protection Charge (RRRP)", "$/kWh"),
    "supply": ("Standard Supply Service - Administrative Charge (if applicable)", "$"),
}
"""Each line's label and unit. None is the class's own unit."""
_REGULATORY = {"wholesale": D("0.0041"), "capacity": D("0.0006"), "rural": D("0.0006"), "supply": D("0.25")}


def _rates(text: str) -> dict[str, D]:
    return {name: D(rate) for name, rate in (pair.split("=") for pair in text.split())}


EXAMPLE_RAPIDS = Generator(
    "Example Rapids Power Inc.",
    "EB-2025-9902",
    date(2026, 1, 1),
    (
        Class(
            "RESIDENTIAL",
            "kWh",
            _rates("fixed=33.47 metering=0.42 low_voltage=0.0014 network=0.0112 connection=0.0078"),
            _rates("fixed_rider=1.26 deferral_rider=-0.0017 capacity_rider=0.0004 global_rider=0.0053"),
            D(212_480_317),
            (Customer(D(750)),),
        ),
        Class(
            "GENERAL SERVICE LESS THAN 50 KW",
            "kWh",
            _rates("fixed=36.18 metering=0.42 volumetric=0.0187 low_voltage=0.0013 network=0.0103 connection=0.0069"),
            _rates("fixed_rider=2.71 deferral_rider=-0.0015 capacity_rider=0.0004 global_rider=0.0053"),
            D(83_915_442),
            (Customer(D(2000), plans=("tou", "tiered")),),
            (D("1.15"), D("0.0006")),
        ),
        Class(
            "GENERAL SERVICE 50 TO 4,999 KW",
            "kW",
            _rates("fixed=248.91 volumetric=4.6128 low_voltage=0.4872 network=4.1736 connection=2.7459"),
            _rates("deferral_rider=-0.5318 capacity_rider=0.1427 global_rider=0.0053"),
            D(487_263),
            (Customer(D(91_500), D(240), plans=("wholesale",)),),
        ),
        Class(
            "STREET LIGHTING",
            "kW",
            _rates("fixed=1.87 volumetric=9.3571 low_voltage=0.3766 network=3.1482 connection=2.1227"),
            _rates("fixed_rider=0.08 deferral_rider=-0.4961"),
            D(6_914),
            (Customer(D(62_300), D(175), connections=D(2140), plans=("wholesale",)),),
        ),
    ),
)


def rate_generator(model: Generator = EXAMPLE_RAPIDS, mistakes: dict[str, Mistake] | None = None) -> list[Sheet]:
    draft = Draft(mistakes or {})
    cover = draft.sheet("Information")
    cover.add("A made-up distributor. Its figures are invented, and may hold planted errors.")
    cover.add("Utility Name", model.ldc)
    cover.add("Assigned EB Number", model.docket)
    cover.add("Effective Date", f"{model.effective_on:%B %d, %Y}")
    levies = _REGULATORY | dict(model.last_years_levies)
    current = _tariff(draft, model, "current", {each.name: each.rates | levies for each in model.classes})
    changed = {name: _REGULATORY[name] for name, _ in model.last_years_levies}
    rates = {each.name: current[each.name] | each.riders | changed for each in model.classes}
    for charge, costs in (("network", model.wholesale_costs[:2]), ("connection", model.wholesale_costs[2:])):
        sheet = draft.sheet(f"RTSR {charge}")
        for step, cost in zip(("current", "forecast"), costs, strict=True):
            transmission_table(draft, sheet, model, rates, charge, step, cost)
    price_cap_table(draft, draft.sheet("Price Cap"), model, rates)
    proposed = _tariff(draft, model, "proposed", rates)
    for each in model.classes:
        for customer in each.customers:
            sheet, tariffs = draft.sheet(f"Bill {len(draft.sheets)}"), (current[each.name], proposed[each.name])
            bill_sheet(draft, sheet, each.name, customer, tariffs, model.wrapped)
    return draft.sheets


def _tariff(draft: Draft, model: Generator, side: str, rates: dict[str, Rates]) -> dict[str, Rates]:
    sheet, year = draft.sheet(f"{side.title()} Tariff"), model.effective_on.year - (side == "current")
    sheet.add(f"{side.title()} Tariff of Rates and Charges")
    sheet.add(f"Effective and Implementation Date {model.effective_on.replace(year=year):%B %d, %Y}")
    lines = {name: (label.format(year=year), unit) for name, (label, unit) in LINES.items()}
    return tariff_lines(draft, sheet, model, side, rates, lines)


def tariff_lines(
    draft: Draft, sheet: Sheet, model: Generator, side: str, rates: dict[str, Rates], lines: Lines
) -> dict[str, Rates]:
    """Print a tariff, and give the rates that later sheets take from it."""
    printed: dict[str, Rates] = {}
    for each in model.classes:
        sheet.add(f"{each.name} SERVICE CLASSIFICATION")
        own = printed[each.name] = {}
        for name, (label, unit) in lines.items():
            rate = rates[each.name].get(name)
            if name.endswith("_ev") and side == "proposed" and each.name.startswith("GENERAL SERVICE 50"):
                rate = own[name.removesuffix("_ev")] * D("0.17")
            if rate is not None:
                places = 2 if unit == "$" else 4
                cell, own[name] = draft.figure(f"{side}/{each.name}/{name}", to_places(rate, places), places)
                sheet.add(label, unit or f"$/{each.unit}", cell)
    sheet.add("LOSS FACTORS")
    cell, factor = draft.figure(f"{side}/loss factor", model.loss_factor, 4)
    sheet.add("Total Loss Factor - Secondary Metered Customer < 5,000 kW", None, cell)
    return {name: own | {"loss_factor": factor} for name, own in printed.items()}


def _heading(sheet: Sheet, model: Generator, *cells: str) -> None:
    """A bar marks where a heading wraps. The lines of a cell stand at its foot."""
    parts = [cell.split("|") if model.wrapped else [cell.replace("|", " ")] for cell in cells]
    height = max(map(len, parts))
    for line in zip(*([None] * (height - len(part)) + part for part in parts), strict=True):
        sheet.add(*line)


def transmission_table(
    draft: Draft, sheet: Sheet, model: Generator, rates: dict[str, Rates], charge: str, step: str, cost: D
) -> None:
    first, last = ("Current", "Adjusted") if step == "current" else ("Adjusted", "Proposed")
    sheet.add(f"This table sets {charge} rates so as to recover {step} wholesale costs.")
    _heading(
        sheet, model, "Rate Class", "Rate Description", "Unit", f"{first}|RTSR-{charge.title()}",
        "Loss Adjusted|Billed kWh", "Billed kW", "Billed|Amount", "Billed|Amount %",
        f"{step.title()}|Wholesale|Billing", f"{last}|RTSR-{charge.title()}",
    )  # fmt: skip
    rows: dict[str, list[Cell]] = {}
    units, amounts = {}, {}
    for each in model.classes:
        key = f"rtsr/{charge}/{step}/{each.name}"
        rate_cell, rate = draft.figure(f"{key}/start", rates[each.name][charge], 4)
        units_cell, units[each.name] = draft.figure(f"{key}/units", each.billed, 0)
        amount_cell, amounts[each.name] = draft.figure(f"{key}/amount", rate * units[each.name], 0)
        volumes = [units_cell, None] if each.unit == "kWh" else [None, units_cell]
        rows[each.name] = [each.name, LINES[charge][0], f"$/{each.unit}", rate_cell, *volumes, amount_cell]
    revenue_cell, revenue = draft.figure(f"rtsr/{charge}/{step}/revenue total", sum(amounts.values(), D(0)), 0)
    cost_cell, cost = draft.figure(f"rtsr/{charge}/{step}/wholesale", cost, 0)
    for name, row in rows.items():
        key = f"rtsr/{charge}/{step}/{name}"
        share_cell, share = draft.figure(f"{key}/share", amounts[name] / revenue, 1, percent=True)
        part_cell, part = draft.figure(f"{key}/cost", share * cost, 0)
        result_cell, rates[name][charge] = draft.figure(f"{key}/result", part / units[name], 4)
        sheet.add(*row, share_cell, part_cell, result_cell)
    if model.prints_totals:
        sheet.add("Total", *[None] * 5, revenue_cell, "100.0%", cost_cell)


def price_cap_table(draft: Draft, sheet: Sheet, model: Generator, rates: dict[str, Rates]) -> None:
    factors = {"inflation": model.inflation, "productivity": model.productivity, "stretch": model.stretch}
    cells, values = zip(
        *(draft.figure(f"cap/{name} factor", value, 2, True) for name, value in factors.items()), strict=True
    )
    index_cell, index = draft.figure("cap/index", values[0] - values[1] - values[2], 2, percent=True)
    sheet.add("Price Escalator", cells[0], "Productivity Factor", cells[1])
    sheet.add("Choose Stretch Factor Group", model.stretch_group, "Price Cap Index", index_cell)
    sheet.add("Associated Stretch Factor Value", cells[2])
    _heading(
        sheet, model, "Rate Class", "Current|MFC", "MFC Adjustment|from R/C Model", "Current|Volumetric|Charge",
        "DVR Adjustment|from R/C Model", "Price Cap Index|to be Applied|to MFC and DVR", "Proposed|MFC",
        "Proposed|Volumetric|Charge",
    )  # fmt: skip
    for each in model.classes:
        key, own = f"cap/{each.name}", rates[each.name]
        applied_cell, applied = draft.figure(f"{key}/percent", index, 2, percent=True)
        before: list[Cell] = []
        after: list[Cell] = []
        for (part, places), adjustment in zip((("fixed", 2), ("volumetric", 4)), each.adjustments, strict=True):
            start_cell, start = draft.figure(f"{key}/{part}/start", own.get(part, D(0)), places)
            adjustment_cell, adjustment = draft.figure(f"{key}/{part}/adjustment", adjustment, places)
            capped = to_places((start + adjustment) * (1 + applied), places)
            result_cell, result = draft.figure(f"{key}/{part}/result", capped, places)
            before += [cell if cell.value else None for cell in (start_cell, adjustment_cell)]
            after.append(result_cell)
            own |= {part: result} if part in own else {}
        sheet.add(f"{each.name} SERVICE CLASSIFICATION", *before, applied_cell, *after)
