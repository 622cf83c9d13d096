"""The shared tax change of a made-up docket, and its riders."""

from decimal import Decimal as D

from .docket_facts import RESIDENTIAL
from .docket_tables import Author, Column, across
from .group_1_sheets import UNIT_HEADING, Determinants, in_own_unit
from .pages import Number, Sheet, to_places

_LOAD_AT_REBASING, _RATES_AT_REBASING = D("0.973"), D("0.89")


def tax_sheet(author: Author) -> D:
    """Gives the customers' half."""
    facts = author.facts
    sheet = author.sheet("Tax Change|Shared Tax", "Sharing of Tax Changes|Tax Change since Rebasing")
    years = {"rebased": f"{facts.year - 4}", "now": f"{facts.year}"}
    order = list(years)[:: -1 if author.choice("tax order", 3) == 2 else 1]
    sheet.add(author.words("tax", "Item|Description"), *(years[side] for side in order))

    def line(name: str, labels: str, values: Column, places: int = 0, percent: bool = False) -> Column:
        figures = {side: author.draft.figure(f"tax/{side}/{name}", values[side], places, percent) for side in values}
        sheet.add(author.words("tax", labels), *(figures[side][0] if side in figures else None for side in order))
        return {side: value for side, (_, value) in figures.items()}

    labels = "Regulatory Taxable Income|Approved Taxable Income|Taxable Income"
    income = line("income", labels, dict.fromkeys(years, facts.taxable_income))
    labels = "Combined Tax Rate|Effective Corporate Tax Rate|Federal and Ontario Tax Rate"
    rate = line("rate", labels, dict(zip(years, facts.tax_rates, strict=True)), 2, percent=True)
    labels = "Total Income Taxes|Income Tax before Credits"
    tax = line("tax", labels, {side: income[side] * rate[side] for side in years})
    credits = line("credits", "Tax Credits|Less: Tax Credits", dict.fromkeys(years, facts.tax_credits))
    labels = "Income Tax Provision|Income Tax after Credits"
    net = line("provision", labels, {side: tax[side] - credits[side] for side in years})
    labels = "Grossed-up Tax Amount|Income Tax, Grossed Up|Grossed-up PILs"
    gross = line("grossed up", labels, {side: net[side] / (1 - rate[side]) for side in years})
    labels = "Incremental Grossed-up Tax|Change in Grossed-up Tax|Change since Rebasing"
    change = line("change", labels, {"now": gross["now"] - gross["rebased"]})
    labels = "Shared Tax Amount (50%)|Customers' Share (50%)|50% Shared with Customers"
    return line("result", labels, {"now": change["now"] / 2})["now"]


def tax_rider_sheet(author: Author, shared: D, determinants: Determinants) -> Column:
    """Gives the riders for the tariff: none, if that of any class rounds to nil."""
    facts = author.facts
    sheet = author.sheet("Tax Riders|Shared Tax Riders", "Shared Tax Rate Riders|Allocation of the Shared Tax Amount")
    shares = _revenue_shares(author, sheet)
    table = author.by_class("tax riders")
    table.text("unit", UNIT_HEADING, facts.units)
    count = {RESIDENTIAL: determinants["customers"][RESIDENTIAL]}
    count = table.column("customers", "Customers|Number of Customers", count, total=False)
    volumes = {unit: table.column(unit, f"Metered {unit}|Latest {unit}", determinants[unit]) for unit in ("kWh", "kW")}
    heading = "Allocated Tax Change|Share of Tax Amount ($)|Shared Tax by Class"
    amounts = table.column("amount", heading, {name: share * shared for name, share in shares.items()})
    units = in_own_unit(author, volumes) | {RESIDENTIAL: count[RESIDENTIAL] * 12}
    cells: dict[str, Number] = {}
    riders, lost = {}, False
    for name, amount in amounts.items():
        places = 2 if name == RESIDENTIAL else 4
        rider = to_places(amount / units[name], places)
        cells[name], riders[name] = author.draft.figure(f"tax riders/{name}/result", rider, places)
        lost |= not rider
    table.text("result", "Tax Rate Rider|Shared Tax Rider|Rate Rider", cells)
    table.text("per", "Per|Rider Unit", facts.units | {RESIDENTIAL: "$/customer"})
    table.print(sheet, "amount unit", "unit kWh kW customers")
    if lost:
        sheet.say("A rider rounds to nil in at least one class, so the whole amount is transferred to Account 1595.")
    return {} if lost else riders


def _revenue_shares(author: Author, sheet: Sheet) -> Column:
    facts, table = author.facts, author.by_class("tax riders/rebased")

    def rates(name: str, places: int) -> Column:
        classes = facts.model.classes
        return {each.name: to_places(each.rates.get(name, D(0)) * _RATES_AT_REBASING, places) for each in classes}

    table.text("unit", UNIT_HEADING, facts.units)
    count = {name: to_places(load.customers * _LOAD_AT_REBASING, 0) for name, load in facts.loads.items()}
    count = table.column("customers", "Rebased Customers or Connections|Customers at Rebasing", count)
    volumes = {
        unit: table.column(
            unit,
            f"Rebased {unit}|{unit} at Rebasing",
            {name: to_places(load.metered[unit] * _LOAD_AT_REBASING, 0) for name, load in facts.loads.items()},
        )
        for unit in ("kWh", "kW")
    }
    fixed = table.rates("fixed", "Rebased Service Charge|Monthly Fixed Charge at Rebasing", rates("fixed", 2), 2)
    variable = table.rates("volumetric", "Rebased Volumetric Rate|Variable Rate at Rebasing", rates("volumetric", 4))
    from_fixed = {name: fixed[name] * count[name] * 12 for name in count}
    from_variable = {name: variable[name] * units for name, units in in_own_unit(author, volumes).items()}
    revenue = across(
        table.column("fixed_revenue", "Service Charge Revenue|Fixed Revenue", from_fixed),
        table.column("volumetric_revenue", "Volumetric Revenue|Variable Revenue", from_variable),
    )
    revenue = table.column("revenue", "Revenue from Rates|Total Distribution Revenue", revenue)
    shares = table.shares("share", "% of Revenue|Revenue Share", "revenue", revenue)
    table.print(sheet, "unit customers fixed fixed_revenue", "unit fixed volumetric")
    return shares
