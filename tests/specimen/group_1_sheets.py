"""From the Group 1 claims of a made-up docket to its riders."""

from decimal import Decimal as D

from .docket_facts import RESIDENTIAL, SMALL
from .docket_tables import Author, Column, Table, across, less, ratio
from .pages import Sheet, to_places

Determinants = dict[str, Column]
"""By the column's name, such as kWh or net_kW."""

UNIT_HEADING = "Unit|Billing Unit|Billed On"
_UNITS = ("kWh", "kW")
_NOT_FOR_WMP = ("1580", "1588")


def _volumes(author: Author, kind: str, unit: str) -> Column:
    return {name: getattr(load, kind)[unit] for name, load in author.facts.loads.items()}


def in_own_unit(author: Author, columns: Determinants, prefix: str = "") -> Column:
    return {name: columns[prefix + unit][name] for name, unit in author.facts.units.items()}


def determinants_sheet(author: Author, claim: D) -> Determinants:
    facts, table, columns = author.facts, author.by_class("determinants"), {}
    sheet = author.sheet("Billing Determinants|Determinants", "Billing Determinants|Load and Customer Data")

    def column(name: str, heading: str, values: Column, places: int = 0, percent: bool = False) -> None:
        columns[name] = table.column(name, heading, values, places, percent)

    table.text("unit", UNIT_HEADING, facts.units)
    for unit in _UNITS:
        column(unit, f"Total Metered {unit}|Metered {unit}|Annual {unit}", _volumes(author, "metered", unit))
    column(
        "non_rpp",
        "Non-RPP kWh (excluding WMP)|Metered kWh of Non-RPP Customers, without WMP|Non-RPP kWh net of WMP",
        {name: load.non_rpp_kwh for name, load in facts.loads.items()},
    )
    for unit in _UNITS:
        heading = f"WMP {unit}|Metered {unit} of Wholesale Market Participants|Wholesale Market Participant {unit}"
        column(f"wmp_{unit}", heading, _volumes(author, "wmp", unit))
    for unit in _UNITS:
        heading = f"Metered {unit} less WMP|Metered {unit} without WMP|Annual {unit} net of WMP"
        column(f"net_{unit}", heading, less(columns[unit], columns[f"wmp_{unit}"]))
    vintage, shares = facts.year - 5, {name: load.recovery_share for name, load in facts.loads.items()}
    column("recovery", f"1595 ({vintage}) Recovery Share|Recovery Proportion, 1595 ({vintage})", shares, 1, True)
    counts = {name: facts.loads[name].customers for name in (RESIDENTIAL, SMALL)}
    column("customers", "Residential and GS<50 Customers|Number of Customers|Customer Count", counts)
    table.print(sheet, "unit customers kWh wmp_kWh net_kWh kW wmp_kW net_kW", "kWh non_rpp wmp_kWh net_kWh unit")
    sheet.add(author.words("threshold", "Threshold Test|Disposition Threshold|Group 1 Threshold Test"))
    claim = author.line(sheet, "threshold/claim", "Total Group 1 Claim|Claim, All Group 1 Accounts", claim)
    labels = "Threshold Test (claim per kWh)|Claim per kWh|Group 1 Balance per kWh"
    author.line(sheet, "threshold/result", labels, claim / table.totals["kWh"], 4)
    return columns


def allocation_sheet(author: Author, claims: Column, determinants: Determinants) -> dict[str, Column]:
    """Gives each account's amounts by class."""
    sheet = author.sheet("Allocation|Allocating Balances", "Allocation of Group 1 Balances|Group 1 Balances by Class")
    table, shares = author.by_class("allocation"), {"recovery": determinants["recovery"]}
    for name, heading in (
        ("kWh", "% of Total kWh|Share of kWh|kWh Allocator"),
        ("customers", "% of Customers|Share of Customers|Customer Allocator"),
        ("net_kWh", "% of kWh less WMP|Share of kWh without WMP|Non-WMP kWh Allocator"),
    ):
        whole = author.draft.used[f"determinants/{name}/total"].value
        parts = {row: value / whole for row, value in determinants[name].items()}
        shares[name] = table.column(name, heading, parts, 2, percent=True)
    bases = {"1551": "customers", "1595": "recovery"} | dict.fromkeys(_NOT_FOR_WMP, "net_kWh")
    amounts = {}
    for account in ("1550", "1551", "1580", "1584", "1586", "1588", "1595"):
        if account in claims:
            name = f"1595 ({author.facts.year - 5})" if account == "1595" else account
            parts = {row: share * claims[account] for row, share in shares[bases.get(account, "kWh")].items()}
            amounts[account] = table.column(account, f"{name}|Account {name}", parts)
    table.print(sheet, "kWh 1550 1584 1586 net_kWh 1580 1588 customers 1551", "kWh net_kWh customers")
    return amounts


def _period(author: Author, sheet: Sheet, key: str) -> D:
    labels = "Rate Rider Recovery Period (in months)|Recovery Period, Months|Months of Recovery"
    return author.line(sheet, f"{key}/months", labels, D(author.facts.months))


def _riders(amounts: Column, units: Column, months: D) -> Column:
    return {name: to_places(ratio(amount * 12, units[name] * months), 4) for name, amount in amounts.items()}


def _class_b(table: Table, unit: str, heading: str, whole: Column) -> Column:
    author = table.author
    whole = table.column(unit, heading, whole)
    class_a = table.column(
        f"class_a_{unit}", f"Class A {unit}|Less: {unit} of Full-Year Class A", _volumes(author, "class_a", unit)
    )
    moved = table.column(
        f"transition_{unit}",
        f"Transition Customer {unit}|Less: {unit} of Customers that Changed Class",
        _volumes(author, "transition", unit),
    )
    return table.column(f"class_b_{unit}", f"Class B {unit}|Remaining Class B {unit}", less(whole, class_a, moved))


def _shared_by_class_b(table: Table, sheet: Sheet, account: str, claim: D, kwh: Column) -> Column:
    """Customers who changed between Class A and B are billed their share directly, and the classes share the rest."""
    author, key = table.author, table.key
    if author.facts.has("transition"):
        moved = table.totals["transition_kWh"]
        claim = author.line(sheet, f"{key}/balance", f"Total {account} Balance|{account} Claim", claim)
        labels = "Class B kWh including Transition Customers|All Class B kWh, with Customers that Changed Class"
        whole = author.line(sheet, f"{key}/all kWh", labels, table.totals["class_b_kWh"] + moved)
        labels = "Transition Customers' kWh|kWh of Customers that Changed Class"
        moved = author.line(sheet, f"{key}/transition kWh", labels, moved)
        labels = f"{account} Allocated to Transition Customers|Billed Directly to Customers that Changed Class"
        direct = author.line(sheet, f"{key}/direct", labels, claim * moved / whole)
        labels = f"{account} Left for Current Class B Customers|Remainder for the Rate Rider"
        claim = author.line(sheet, f"{key}/rest", labels, claim - direct)
    shares = table.shares("share", "% of Class B kWh|Share of kWh|Allocator", "class_b_kWh", kwh)
    heading = f"{account} Allocated to Class B|Allocated {account} Balance ($)|Class Share of {account} ($)"
    return table.column("amount", heading, {name: share * claim for name, share in shares.items()})


def global_adjustment_sheet(author: Author, claim: D, determinants: Determinants) -> Column:
    sheet = author.sheet("GA|Global Adjustment", "Global Adjustment Rate Rider|Account 1589: Global Adjustment Riders")
    table, months = author.by_class("ga"), _period(author, sheet, "ga")
    kwh = _class_b(table, "kWh", "Non-RPP kWh excluding WMP|Non-RPP kWh net of WMP", determinants["non_rpp"])
    amounts = _shared_by_class_b(table, sheet, "GA", claim, kwh)
    heading = "GA Rate Rider|Global Adjustment Rider ($/kWh)|Rider per kWh"
    riders = table.rates("result", heading, _riders(amounts, kwh, months))
    table.print(sheet, "kWh transition_kWh class_a_kWh", "amount share kWh")
    return riders


def capacity_sheet(author: Author, claim: D, determinants: Determinants) -> Column:
    sheet = author.sheet("CBR B|CBR Class B", "CBR Class B Rate Rider|Capacity Based Recovery: Class B Riders")
    table, months = author.by_class("cbr"), _period(author, sheet, "cbr")
    class_b = {
        unit: _class_b(table, unit, f"Metered {unit} less WMP|Total {unit} net of WMP", determinants[f"net_{unit}"])
        for unit in _UNITS
    }
    amounts = _shared_by_class_b(table, sheet, "CBR", claim, class_b["kWh"])
    heading = "CBR Class B Rate Rider|CBR Rider|Capacity Based Recovery Rider"
    riders = table.rates("result", heading, _riders(amounts, in_own_unit(author, class_b), months))
    table.text("unit", UNIT_HEADING, author.facts.units)
    table.print(sheet, "unit", "kWh kW class_a_kWh class_a_kW transition_kWh transition_kW class_b_kWh class_b_kW")
    return riders


def deferral_sheet(author: Author, allocated: dict[str, Column], determinants: Determinants) -> tuple[Column, Column]:
    """Gives the riders that all customers pay, and those that wholesale market participants do not."""
    sheet = author.sheet("DVA Riders|Def-Var Rate Riders", "Deferral and Variance Account Riders|Group 1 Rate Riders")
    table, months = author.by_class("riders"), _period(author, sheet, "riders")
    table.text("unit", UNIT_HEADING, author.facts.units)
    volumes = {
        prefix + unit: table.column(prefix + unit, heading.format(unit), determinants[prefix + unit])
        for prefix, heading in (("", "Metered {0}|Total {0}"), ("net_", "Metered {0} less WMP|Total {0} net of WMP"))
        for unit in _UNITS
    }
    market = across(*(allocated[account] for account in _NOT_FOR_WMP))
    apart = {name: market[name] for name, load in author.facts.loads.items() if load.wmp["kWh"]}
    heading = "Balance Allocated to All Customers|Group 1 Allocation ($)|Allocated Balance"
    common = table.column("amount", heading, less(across(*allocated.values()), apart))
    heading = "Balance Allocated to Non-WMP Only|Non-WMP Allocation ($)|Allocated Balance, Non-WMP Customers"
    apart = table.column("non_wmp_amount", heading, apart)
    heading = "Deferral/Variance Account Rate Rider|DVA Rider|Group 1 Rate Rider"
    riders = table.rates("result", heading, _riders(common, in_own_unit(author, volumes), months))
    heading = "Rate Rider for Non-WMP|Non-WMP DVA Rider|Group 1 Rate Rider, Non-WMP Customers"
    others = table.rates("non_wmp_result", heading, _riders(apart, in_own_unit(author, volumes, "net_"), months))
    table.print(sheet, "unit kWh kW amount result", "amount non_wmp_amount unit kWh net_kWh")
    return riders, others
