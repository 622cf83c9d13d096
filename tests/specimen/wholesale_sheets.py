"""Transmission in a made-up docket, from billing units and wholesale volumes to retail rates; and low voltage."""

import calendar
from dataclasses import replace
from decimal import Decimal as D

from .docket_facts import SERVICES
from .docket_tables import CLASS_HEADING, Author, Column, Table, across, ratio
from .generator import LINES, transmission_table
from .generator_bills import Rates
from .group_1_sheets import UNIT_HEADING, Determinants, in_own_unit
from .pages import Heading, Sheet, to_places

CHARGES = ("network", "connection")
_STEPS = ("historical", "current", "forecast")
_MONTHS = {month: month for month in calendar.month_name[1:]}
_SERVICE_NAMES = {"network": "Network", "line": "Line Connection", "transformation": "Transformation Connection"}
_SUPPLIER_NAMES = {"IESO": "IESO", "Host": "Host Distributor"}

Billed = dict[str, Column]
"""By charge, each class's loss-adjusted kWh or its kW."""
Prices = dict[tuple[str, str, str], D]
"""By supplier, service and step."""
Demand = dict[tuple[str, str], Column]
"""By supplier and service, each month's kW."""


def billing_units_sheet(author: Author, rates: dict[str, Rates], determinants: Determinants) -> Billed:
    sheet = author.sheet("RTSR Billing Units|RTSR Current Rates", "Current RTSRs and Billing Units|RTSR Billing Data")
    units = author.facts.units
    rows = {f"{name}/{charge}": (name, charge) for name in units for charge in CHARGES}
    table = Table(author, "units", CLASS_HEADING, {row: author.class_name(name) for row, (name, _) in rows.items()})
    table.text("charge", "Rate Description|Charge", {row: LINES[charge][0] for row, (_, charge) in rows.items()})
    table.text("unit", UNIT_HEADING, {row: f"$/{units[name]}" for row, (name, _) in rows.items()})
    current = table.rates("rate", "Rate|Current Rate|Current RTSR", {row: rates[a][b] for row, (a, b) in rows.items()})
    kwh, kw = (
        table.column(
            unit,
            f"Metered {unit}|{unit} before Losses|Non-Loss Adjusted {unit}",
            {row: determinants[unit][name] for row, (name, _) in rows.items()},
            total=False,
        )
        for unit in ("kWh", "kW")
    )
    factors = {row: rates[name]["loss_factor"] for row, (name, _) in rows.items() if units[name] == "kWh"}
    used = table.rates("loss_factor", "Loss Factor|Applicable Loss Factor", factors)
    heading = "Loss Adjusted Billed kWh|kWh with Losses|Billed kWh"
    adjusted = table.column("billed", heading, {row: kwh[row] * used[row] for row in factors}, total=False)
    table.print(sheet, "charge unit kWh loss_factor billed kW", "charge unit rate kW")
    billed: Billed = {charge: {} for charge in CHARGES}
    for row, (name, charge) in rows.items():
        rates[name][charge], billed[charge][name] = current[row], adjusted[row] if row in factors else kw[row]
    return billed


def uniform_rates_sheet(author: Author) -> Prices:
    sheet = author.sheet("UTRs|UTRs and Host Rates", "Wholesale Transmission Rates|Rates Paid for Transmission")
    prices, labels = {}, {service: f"{name} Service Rate" for service, name in _SERVICE_NAMES.items()}
    for supplier in author.facts.suppliers:
        uniform = supplier.name == "IESO"
        corner = "Uniform Transmission Rates" if uniform else "Host Distributor Sub-Transmission Rates"
        table = Table(author, f"utr/{supplier.name}", corner, labels)
        table.text("unit", "Unit", dict.fromkeys(SERVICES, "$/kW"))
        for at, step in enumerate(_STEPS):
            year, rates = author.facts.year - 2 + at, {service: supplier.rates[service][at] for service in SERVICES}
            used = table.rates(step, f"{year}|{step.title()} {year}|Effective {year}", rates, 2 if uniform else 4)
            prices |= {(supplier.name, service, step): rate for service, rate in used.items()}
        table.print(sheet, "historical current forecast", topic="utr")
    return prices


def wholesale_sheets(author: Author, prices: Prices) -> dict[tuple[str, str], D]:
    """Gives the cost of each charge at each step."""
    demand = {
        (supplier.name, service): dict(zip(_MONTHS, supplier.demand[service], strict=True))
        for supplier in author.facts.suppliers
        for service in SERVICES
    }
    costs = {}
    for step in _STEPS:
        name = step.title()
        sheet = author.sheet(f"{name} Wholesale", f"{name} Wholesale Transmission Costs")
        used, network, connection = _wholesale(author, sheet, step, demand, prices)
        if author.facts.switchgear_credit:
            key, labels = f"{step} wholesale", "Less: Low Voltage Switchgear Credit|Switchgear Credit (deducted)"
            credit = author.line(sheet, f"{key}/credit", labels, author.facts.switchgear_credit)
            labels = "Total Connection after Switchgear Credit|Connection Cost net of the Credit"
            connection = author.line(sheet, f"{key}/net total", labels, connection - credit)
        demand = used if step == "historical" else demand
        costs |= {("network", step): network, ("connection", step): connection}
    return costs


def _wholesale(author: Author, sheet: Sheet, step: str, demand: Demand, prices: Prices) -> tuple[Demand, D, D]:
    """Gives the demand as this sheet has it, and the costs of network and connection."""
    used, amounts, names = {}, {}, [supplier.name for supplier in author.facts.suppliers]
    for name in names:
        table = Table(author, f"{step} wholesale/{name}", "Month", _MONTHS)
        for service in SERVICES:
            kw = used[name, service] = _part(table, service, "kW", demand[name, service])
            price = dict.fromkeys(_MONTHS, prices[name, service, step])
            rate = _part(table, service, "rate", price, 2 if name == "IESO" else 4)
            amounts[name, service] = _part(table, service, "amount", {month: kw[month] * rate[month] for month in kw})
        _print_months(table, sheet, _SUPPLIER_NAMES[name], amounts[name, "line"], amounts[name, "transformation"])
    if len(names) > 1:
        table = Table(author, f"{step} wholesale/all", "Month", _MONTHS)
        for service in SERVICES:
            kw = _part(table, service, "kW", across(*(used[name, service] for name in names)))
            cost = across(*(amounts[name, service] for name in names))
            _part(table, service, "rate", {month: ratio(cost[month], kw[month]) for month in kw}, 4)
            amounts["all", service] = _part(table, service, "amount", cost)
        sheet.turn_page()
        _print_months(table, sheet, "Total", amounts["all", "line"], amounts["all", "transformation"])
    return used, table.totals["network_amount"], table.totals["connection"]


def _part(table: Table, service: str, part: str, values: Column, places: int = 0) -> Column:
    heading = {"kW": "Units Billed|{0} kW|{0} Billed kW", "rate": "Rate|{0} Rate|{0} $/kW"}
    heading = heading.get(part, "Amount|{0} Cost|{0} Amount").format(_SERVICE_NAMES[service])
    return table.column(f"{service}_{part}", heading, values, places, total=part != "rate")


def _print_months(table: Table, sheet: Sheet, supplier: str, line: Column, transformation: Column) -> None:
    """Under the first wording the services are named in a row above the headings."""
    author = table.author
    table.column("connection", "Amount|Total Connection Cost|Total Connection Amount", across(line, transformation))
    if author.choice("wholesale", 3):
        sheet.add(supplier)
    else:
        bands = [cell for name in _SERVICE_NAMES.values() for cell in (Heading(name), None, None)]
        sheet.add(supplier, *bands, Heading("Total Connection"))
    rate_first = " ".join(f"{service}_{part}" for service in SERVICES for part in ("rate", "kW", "amount"))
    table.print(sheet, rate_first, topic="wholesale")


def retail_rates_sheet(
    author: Author, rates: dict[str, Rates], billed: Billed, costs: dict[tuple[str, str], D]
) -> None:
    """Leaves the forecast rates, unrounded, in `rates`."""
    sheet = author.sheet("RTSR Rates to Forecast|Proposed RTSRs", "Retail Transmission Rates|Setting the RTSRs")
    for charge in CHARGES:
        classes = tuple(replace(each, billed=billed[charge][each.name]) for each in author.facts.model.classes)
        model, name = replace(author.facts.model, classes=classes), charge.title()
        for step, first, last in (("current", "Current", "Adjusted"), ("forecast", "Adjusted", "Proposed")):
            start = len(sheet.rows) + 1
            transmission_table(author.draft, sheet, model, rates, charge, step, costs[charge, step])
            headings = (
                CLASS_HEADING,
                "Rate Description|Charge",
                UNIT_HEADING,
                f"{first} RTSR-{name}|{first} {name} Rate",
                "Loss Adjusted Billed kWh|Billed kWh",
                "Billed kW",
                "Billed Amount|Revenue|Retail Revenue",
                "Billed Amount %|Share of Revenue|% of Retail Revenue",
                f"{step.title()} Wholesale Billing|{step.title()} Wholesale Cost|Share of {step.title()} Cost",
                f"{last} RTSR-{name}|{last} {name} Rate",
            )
            orders = (list(range(10)), [0, 1, 2, 4, 5, 3, 6, 7, 8, 9], [0, 1, 2, 3, 5, 4, 6, 7, 8, 9])
            author.recast(sheet, start, "rtsr", headings, *orders)


def low_voltage_sheet(author: Author, rates: dict[str, Rates], billed: Billed, determinants: Determinants) -> Column:
    """The host's charges are shared as connection revenue is, and recovered on metered units."""
    sheet = author.sheet("Low Voltage|LV Rates", "Low Voltage Service Rates|Recovery of Low Voltage Charges")
    labels = "Low Voltage Charges of the Host|Low Voltage Cost to Recover|Host's LV Cost"
    cost = author.line(sheet, "low voltage/cost", labels, author.facts.low_voltage_cost)
    table = author.by_class("low voltage")
    table.text("unit", UNIT_HEADING, author.facts.units)
    rate = {name: to_places(own["connection"], 4) for name, own in rates.items()}
    rate = table.rates("rate", "Proposed RTSR-Connection|Proposed Connection Rate", rate)
    units = table.column("billed", "Loss Adjusted kWh or kW|RTSR Billing Units", billed["connection"], total=False)
    revenue = {name: rate[name] * units[name] for name in rate}
    revenue = table.column("revenue", "Connection Revenue|Revenue from Connection Rates", revenue)
    shares = table.shares("share", "% of Revenue|Allocator|Share", "revenue", revenue)
    amounts = {name: share * cost for name, share in shares.items()}
    amounts = table.column("amount", "Allocated Low Voltage Cost|LV Cost by Class", amounts)
    units = table.column("metered", "Metered kWh or kW|Delivered Units", in_own_unit(author, determinants), total=False)
    results = {name: to_places(amount / units[name], 4) for name, amount in amounts.items()}
    results = table.rates("result", "Proposed Low Voltage Rate|LV Service Rate", results)
    table.print(sheet, "unit billed rate", "unit metered billed")
    return results
