"""The tariffs, price cap and bills of a made-up docket."""

from datetime import date
from decimal import Decimal as D

from .docket_facts import Facts
from .docket_tables import CLASS_HEADING, Author, Table
from .generator import LINES, Lines, price_cap_table, tariff_lines
from .generator_bills import PLAN_NAMES, Customer, Rates, bill_key, bill_sheet
from .pages import Sheet

Tariff = dict[str, Rates]
"""By class."""

SUBTOTALS = {
    "A": ("Sub-Total A (excluding pass through)", "Sub-Total A|Distribution (A)"),
    "B": ("Sub-Total B - Distribution (includes Sub- Total A)", "Sub-Total B|Distribution with Pass-Through (B)"),
    "C": ("Sub-Total C - Delivery (including Sub- Total B)", "Sub-Total C|Delivery (C)"),
    "bill": ("Total Bill on {}", "Total Bill"),
}
"""The line as a bill's keys name it, and its wordings in a table of impacts."""
_BILL_WORDINGS = {
    "Monthly Service Charge": "Service Charge|Monthly Fixed Charge",
    "Line Losses on Cost of Power": "Line Losses|Losses on Cost of Power",
    "Total Deferral/Variance Account Rate Riders": "Deferral/Variance Account Riders|DVA Rate Riders",
    "CBR Class B Rate Riders": "CBR Rider (Class B)|Capacity Based Recovery Rate Rider",
    "GA Rate Riders": "Global Adjustment Rate Rider|GA Rider",
    "RTSR - Network": "Transmission - Network|Retail Transmission Network Charge",
}


def long_date(day: date) -> str:
    return f"{day:%B} {day.day}, {day.year}"


def _lines(facts: Facts, current: bool) -> Lines:
    year = facts.year - current

    def rider(purpose: str, months: int, payers: str = "") -> str:
        ends = long_date(facts.last_day(0 if current else months))
        return f"Rate Rider for {purpose} ({year}) - effective until {ends} {payers}".strip()

    deferral, months = "Disposition of Deferral/Variance Accounts", facts.months
    tax = rider("Application of Tax Change", 12)
    riders = {
        "fixed_rider": (tax, "$"),
        "volumetric_rider": (tax, None),
        "deferral_rider": (rider(deferral, months), None),
        "non_wmp_rider": (rider(deferral, months, "Applicable only for Non-Wholesale Market Participants"), None),
        "capacity_rider": (
            rider("Disposition of Capacity Based Recovery Account", months, "Applicable only for Class B Customers"),
            None,
        ),
        "global_rider": (
            rider("Disposition of Global Adjustment Account", months, "Applicable only for Non-RPP Customers"),
            "$/kWh",
        ),
    }
    lines = {name: LINES[name] for name in ("fixed", "metering", "volumetric", "low_voltage")} | riders
    lines |= {name: LINES[name] for name in ("network", "connection", "network_ev")}
    lines["connection_ev"] = (f"{LINES['connection'][0]} - EV CHARGING", None)
    return lines | {name: LINES[name] for name in ("wholesale", "capacity", "rural", "supply")}


def print_tariff(author: Author, sheet: Sheet, key: str, rates: Tariff) -> Tariff:
    model, current = author.facts.model, key == "current"
    starts = model.effective_on.replace(year=author.facts.year - current)
    sheet.add(model.ldc)
    sheet.add(f"Effective and Implementation Date {long_date(starts)}")
    if not current:
        sheet.add(model.docket)
    return tariff_lines(author.draft, sheet, model, key, rates, _lines(author.facts, current))


def price_cap_sheet(author: Author, rates: Tariff) -> None:
    """Leaves the capped rates in `rates`."""
    sheet = author.sheet("Price Cap|Annual Adjustment", "Price Cap Adjustment|Annual Adjustment of Distribution Rates")
    price_cap_table(author.draft, sheet, author.facts.model, rates)
    sheet.rows[1][0] = author.words("cap", "Price Escalator|Inflation Factor|Inflation Factor (placeholder)")
    sheet.rows[2][0], sheet.rows[3][0] = "Stretch Factor Group", "Stretch Factor"
    headings = (
        CLASS_HEADING,
        "Current MFC|Current Service Charge|Current Monthly Fixed Charge",
        "MFC Adjustment from R/C Model|Revenue-to-Cost Adjustment, Service Charge|Fixed Charge R/C Adjustment",
        "Current Volumetric Charge|Current Volumetric Rate|Current Variable Rate",
        "DVR Adjustment from R/C Model|Revenue-to-Cost Adjustment, Volumetric Rate|Variable Rate R/C Adjustment",
        "Price Cap Index|Price Cap Adjustment|Index Applied",
        "Proposed MFC|Proposed Service Charge|Proposed Monthly Fixed Charge",
        "Proposed Volumetric Charge|Proposed Volumetric Rate|Proposed Variable Rate",
    )
    author.recast(sheet, 4, "cap", headings, list(range(8)), [0, 5, 1, 2, 6, 3, 4, 7], [0, 1, 3, 2, 4, 5, 6, 7])


def bills_of(facts: Facts) -> dict[str, tuple[str, Customer]]:
    """Each bill's class and customer, by the last part of its key."""
    return {
        bill_key(each.name, customer).removeprefix("bill/"): (each.name, customer)
        for each in facts.model.classes
        for customer in each.customers
    }


def bill_sheets(author: Author, current: Tariff, proposed: Tariff) -> None:
    summary = author.sheet("Bill Summary|Summary of Bill Impacts", "Summary of Bill Impacts|Monthly Bill Impacts")
    bills = bills_of(author.facts)
    for name, customer in bills.values():
        sheet = author.draft.sheet(f"{len(author.draft.sheets) + 1}. Bill")
        bill_sheet(author.draft, sheet, name, customer, (current[name], proposed[name]), wrapped=False)
        _reword_bill(author, sheet)
    labels = {row: f"{author.class_name(name)} - {customer.supply}" for row, (name, customer) in bills.items()}
    table = Table(author, "bill summary", CLASS_HEADING, labels)

    def copied(keys: dict[str, str]) -> dict[str, D]:
        used = author.draft.used
        return {row: used[key].value for row in bills if (key := f"bill/{row}/{keys[row]}") in used}

    table.column("kWh", "kWh|Monthly kWh", copied(dict.fromkeys(bills, "kwh")), total=False)
    for name, (line, wordings) in SUBTOTALS.items():
        lines = {row: line.format(PLAN_NAMES[customer.plans[0]]) for row, (_, customer) in bills.items()}
        changes, percents = (copied({row: f"{lines[row]}/{end}" for row in bills}) for end in ("change", "percent"))
        words = author.words(table.key, wordings)
        table.rates(f"{name}_change", f"{words} $|{words} $ Change", changes, 2)
        table.column(f"{name}_percent", f"{words} %|{words} % Change", percents, 2, percent=True, total=False)
    table.print(summary, "kWh bill_change bill_percent", "kWh A_change B_change C_change bill_change")


def _reword_bill(author: Author, sheet: Sheet) -> None:
    volume_first = author.choice("bill order", 3) == 2
    for row in sheet.rows:
        if row[0] in _BILL_WORDINGS:
            row[0] = author.words("bill", f"{row[0]}|{_BILL_WORDINGS[row[0]]}")
        if volume_first and len(row) == 9:
            row[1], row[2], row[4], row[5] = row[2], row[1], row[5], row[4]
