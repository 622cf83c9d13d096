"""A made-up deferral and variance account workform, and a made-up draft rate order with forgone revenue."""

import calendar
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal as D

from .applications import EXAMPLE_FALLS, Application
from .pages import Cell, Draft, Mistake, Sheet, to_places
from .rate_model import rate_model

_GLOBAL_ADJUSTMENT = "RSVA - Power (Global Adjustment Sub-account)"
# Its number, its opening principal and interest, and a year's transactions.
_ACCOUNTS = {
    "LV Variance Account": ("1550", D("182417.36"), D("6120.44"), D("96310.18")),
    "RSVA - Wholesale Market Service Charge": ("1580", D("-614208.71"), D("-18342.09"), D("-271655.42")),
    "RSVA - Retail Transmission Network Charge": ("1584", D("-233190.15"), D("-21077.83"), D("-48126.57")),
    "RSVA - Retail Transmission Connection Charge": ("1586", D("-148733.28"), D("-9415.61"), D("22481.93")),
    "RSVA - Power (Excluding Global Adjustment)": ("1588", D("-97342.64"), D("-4180.27"), D("-135902.31")),
    _GLOBAL_ADJUSTMENT: ("1588", D("204566.19"), D("3317.72"), D("118240.66")),
    "Recovery of Regulatory Asset Balances": ("1590", D("-311874.52"), D("84209.38"), D("19733.24")),
    "Disposition and recovery of Regulatory Balances Account": ("1595", D(0), D(0), D(0)),
}
# Customers, kWh, kW, non-RPP kWh, and the earlier claim.
_CLASSES = {
    "Residential": (14210, 131482906, 0, 14903377, 812446),
    "General Service Less Than 50 kW": (1732, 52917348, 0, 8410562, 173905),
    "General Service 50 to 4,999 kW": (214, 148306771, 391248, 102774915, -96318),
    "Large Use": (2, 77590213, 148671, 77590213, 141277),
    "Sentinel Lighting": (388, 1426839, 3962, 213604, 12683),
}
_PRESCRIBED = [D(rate) for rate in ["0.0245"] * 3 + ["0.01"] * 3 + ["0.0055"] * 10]
_YEARS = 2

Amounts = dict[str, D]


def deferral_application(mistakes: dict[str, Mistake] | None = None) -> list[Sheet]:
    """Example Falls' rate model, then the workform from which it takes its riders. Its keys begin with `deferral/`."""
    workform = _Workform(Draft(mistakes or {}), EXAMPLE_FALLS)
    riders = workform.build()
    classes = tuple(replace(each, rider=riders[each.name]) for each in EXAMPLE_FALLS.classes)
    return rate_model(replace(EXAMPLE_FALLS, classes=classes), mistakes) + workform.draft.sheets


@dataclass
class _Row:
    """Prints figures left to right, and gives back the values that later figures use."""

    draft: Draft
    key: str
    cells: list[Cell]
    values: Amounts = field(default_factory=dict)

    def put(self, column: str, value: D | int, places: int = 0, percent: bool = False) -> D:
        cell, self.values[column] = self.draft.figure(f"{self.key}/{column}", D(value), places, percent)
        self.cells.append(cell)
        return self.values[column]


@dataclass
class _Table:
    draft: Draft
    sheet: Sheet
    key: str
    rows: dict[str, _Row] = field(default_factory=dict)

    def row(self, name: str, *labels: Cell) -> _Row:
        self.rows[name] = _Row(self.draft, f"{self.key}/{name}", list(labels))
        self.sheet.rows.append(self.rows[name].cells)
        return self.rows[name]

    def sum(self, column: str) -> D:
        return sum((row.values[column] for name, row in self.rows.items() if name != "total"), D(0))

    def foot(self, *labels: Cell) -> Amounts:
        columns = [name for name in next(iter(self.rows.values())).values if name != "rider"]
        row = self.row("total", *labels)
        for column in columns:
            row.put(column, self.sum(column), 1 if column == "share" else 0, column == "share")
        return row.values

    def __getitem__(self, name: str) -> Amounts:
        return self.rows[name].values


@dataclass
class _Workform:
    draft: Draft
    application: Application

    def build(self) -> Amounts:
        earlier = self.table(
            "B1.2",
            "2006 Regulatory Asset Recovery Proportionate Share",
            "earlier",
            "Rate Class|Total Claim|% Total Claim",
        )
        for name, figures in _CLASSES.items():
            earlier.row(name, name).put("claim", figures[4])
        for row in earlier.rows.values():
            row.put("share", row.values["claim"] / earlier.sum("claim"), 1, True)
        earlier.foot("Total")
        volumes = self.determinants(earlier)
        claims = self.final(self.continuity(2008, self.continuity(2007, None)))
        self.threshold(volumes, claims)
        by_kwh = self.allocation("E1.1", "kWh", "Billed kWh", volumes, claims, list(_ACCOUNTS)[:5])
        by_non_rpp = self.allocation("E1.2", "Non-RPP kWh", "Non-RPP kWh", volumes, claims, [_GLOBAL_ADJUSTMENT])
        by_share = self.table(
            "E1.3", "Cost Allocation - 1590", "by 1590", "Rate Class|1590 Recovery Share Proportion|1590"
        )
        for name in _CLASSES:
            row = by_share.row(name, name)
            row.put("1590", row.put("share", volumes[name]["share"], 1, True) * claims[list(_ACCOUNTS)[6]]["claim"])
        by_share.foot(None)
        riders = self.riders(
            volumes, {"by kWh": (by_kwh, "total"), "by non-RPP": (by_non_rpp, "1588"), "1590": (by_share, "1590")}
        )
        self.clearance(claims)
        return riders

    def table(self, name: str, title: str, key: str, *headings: str) -> _Table:
        sheet = self.draft.sheet(f"DVA {name}")
        sheet.add("Name of LDC:", self.application.ldc)
        sheet.add(title)
        for line in headings:
            sheet.add(*(heading or None for heading in line.split("|")))
        return _Table(self.draft, sheet, f"deferral/{key}")

    def determinants(self, earlier: _Table) -> _Table:
        table = self.table(
            "B1.3",
            "Rate Class and 2008 Billing Determinants",
            "determinants",
            "||Billed Customers|||Billed kWh for|1590 Recovery",
            "Rate Class|Vol Metric|or Connections|Billed kWh|Billed kW|Non-RPP customers|Share Proportion",
        )
        for name, (customers, kwh, kw, non_rpp, _) in _CLASSES.items():
            row = table.row(name, name, "kW" if kw else "kWh", f"{customers:,}")
            for column, volume in (("kWh", kwh), ("kW", kw), ("Non-RPP kWh", non_rpp)):
                row.put(column, volume)
            row.put("share", earlier[name]["share"], 1, True)
        return table

    def continuity(self, year: int, before: _Table | None) -> _Table:
        opens, closes = f"as of Jan-1-{year % 100:02}", f"as of Dec-31-{year % 100:02}"
        table = self.table(
            f"C {year}",
            f"Regulatory Assets - Continuity Schedule {year}",
            str(year),
            "|Account|Opening Principal|Transactions|Adjustments|Closing Principal"
            "|Opening Interest|Interest Jan-1|Closing Interest",
            f"Account Description|Number|{opens}|during {year}|during {year}|{closes}|{opens}|to Dec-31|{closes}",
        )
        for name, (number, principal, interest, transactions) in _ACCOUNTS.items():
            row = table.row(name, name, number)
            principal = row.put("opening", before[name]["closing"] if before else principal)
            moved = row.put("transactions", to_places(transactions * (year - 2000) / 7, 2))
            moved += row.put("adjustments", D("-12406.50") if number == "1590" else 0)
            row.put("closing", principal + moved)
            interest = row.put("opening interest", before[name]["closing interest"] if before else interest)
            row.put("closing interest", interest + row.put("interest", to_places(principal * D("0.0412"), 2)))
        table.foot("Total", None)
        return table

    def final(self, before: _Table) -> _Table:
        table = self.table(
            "C Final",
            "Regulatory Assets - Continuity Schedule Final",
            "final",
            "|Account|Opening Principal|Opening Interest|Projected Interest|Projected Interest|",
            "Account Description|Number|as of Jan-1-09|as of Jan-1-09|to Dec 31, 2009|to April 30, 2010|Total Claim",
        )
        rates = self.table("C Interest", "Interest projected on the closing principal", "interest")
        periods = {year: self.effective_rate(rates, year) for year in (2009, 2010)}
        for name, (number, *_) in _ACCOUNTS.items():
            row = table.row(name, name, number)
            principal = row.put("principal", before[name]["closing"])
            row.put("interest", before[name]["closing interest"])
            for year, rate in periods.items():
                row.put(f"projected {year}", principal * rate / 100)
            row.put("claim", sum(row.values.values()))
        table.foot("Total", None)
        return table

    def effective_rate(self, table: _Table, year: int) -> D:
        table.sheet.add("Month", "Prescribed Rate", "Monthly Interest")
        effective = D(0)
        for month, rate in enumerate(_PRESCRIBED[(year - 2009) * 12 :][:12], 1):
            last = date(year, month, calendar.monthrange(year, month)[1])
            row = table.row(f"{last:%Y-%m}", f"{last:%A, %B %d, %Y}")
            effective += row.put("interest", row.put("rate", rate * 100, 2) * last.day / 365, 4)
        return table.row(str(year), "Effective Rate", None).put("effective", effective, 4)

    def threshold(self, volumes: _Table, claims: _Table) -> None:
        table = self.table("D1.1", "Threshold Test", "threshold", "Rate Class|Billed kWh")
        for name in _CLASSES:
            table.row(name, name).put("kWh", volumes[name]["kWh"])
        kwh = table.foot(None)["kWh"]
        claim = table.row("claim", "Total Claim").put("amount", claims["total"]["claim"])
        table.row("per kWh", "Total Claim per kWh").put("amount", claim / kwh, 6)

    def allocation(
        self, name: str, basis: str, heading: str, volumes: _Table, claims: _Table, accounts: list[str]
    ) -> _Table:
        numbers = [_ACCOUNTS[account][0] for account in accounts]
        headings = "|".join(["Rate Class", heading, "% kWh", *numbers, *["Total"] * (len(accounts) > 1)])
        table = self.table(name, f"Cost Allocation - {basis}", f"by {basis}", headings)
        for rate_class in _CLASSES:
            table.row(rate_class, rate_class).put("kWh", volumes[rate_class][basis])
        for row in table.rows.values():
            share = row.values["kWh"] / table.sum("kWh")
            row.put("share", share, 1, True)
            amounts = [row.put(_ACCOUNTS[account][0], claims[account]["claim"] * share) for account in accounts]
            if len(accounts) > 1:
                row.put("total", sum(amounts))
        table.foot(None)
        return table

    def riders(self, volumes: _Table, allocations: dict[str, tuple[_Table, str]]) -> Amounts:
        table = self.table("F1.1", "Calculation of Regulatory Asset Recovery Rate Rider", "rider")
        years = table.row("period", "Rate Rider Recovery Period - Years").put("years", _YEARS)
        table.sheet.add("Rate Rider Effective To Date", f"April 30, {self.application.effective_on.year + _YEARS}")
        table.sheet.add(
            "Rate Class", "Vol Metric", "Billed kWh", "Billed kW", "kWh", "Non-RPP", "1590", "Total", "Rate Rider"
        )
        table.sheet.add(None, None, "A", "B", "C", "D", "E", "G = C + D + E", "H = G / A or B")
        table.rows.clear()
        riders = {}
        for name, (_, _, demand, *_) in _CLASSES.items():
            row = table.row(name, name, "kW" if demand else "kWh")
            kwh, kw = row.put("kWh", volumes[name]["kWh"]), row.put("kW", volumes[name]["kW"])
            amount = row.put(
                "total", sum(row.put(key, source[name][column]) for key, (source, column) in allocations.items())
            )
            riders[name] = to_places(row.put("rider", to_places(amount / (kw if demand else kwh) / years, 5), 5), 5)
        table.foot(None, None)
        return riders

    def clearance(self, claims: _Table) -> None:
        headings = "Account Description|Account Number|Principal Amounts|Interest Amounts|Total Claim"
        table = self.table("F1.2", "Request for Clearance of Deferral and Variance Accounts", "clearance", headings)
        for name, (number, *_) in _ACCOUNTS.items():
            claim = claims[name]
            principal, interest = (
                claim["principal"],
                claim["interest"] + claim["projected 2009"] + claim["projected 2010"],
            )
            if number == "1595":
                principal, interest = table.sum("principal"), table.sum("interest")
            row = table.row(name, name, number)
            row.put("claim", row.put("principal", -principal) + row.put("interest", -interest))
        table.foot("Total", None)


_MONTHS_FORGONE, _MONTHS_OF_RECOVERY = 2, 6
_PARTS = {"fixed": ("Fixed", "Service Charge", 2), "volumetric": ("Variable", "Distribution Volumetric Rate", 4)}


def forgone_revenue_order(mistakes: dict[str, Mistake] | None = None) -> list[Sheet]:
    """A draft order implemented two months late: its riders, then its tariff. Its keys begin with `forgone/`."""
    draft = Draft(mistakes or {})
    cover = draft.sheet("Cover")
    for text in (EXAMPLE_FALLS.ldc, EXAMPLE_FALLS.notice, "DRAFT RATE ORDER"):
        cover.add(text)
    worked = _forgone_revenue(draft)
    listed = _Table(draft, draft.sheet("Riders"), "forgone/list")
    listed.sheet.add("Table 2 - Forgone Revenue Rate Riders")
    listed.sheet.add("Rate Class", "Forgone Fixed Revenue Rate Rider", "Forgone Variable Revenue Rate Rider")
    for name in _CLASSES:
        row = listed.row(name, name)
        for part, (*_, places) in _PARTS.items():
            row.put(part, to_places(worked[f"{name}/{part}"]["rider"], places), places)
    summed = _summed_riders(draft)
    tariff = _Table(draft, draft.sheet("Tariff"), "forgone/tariff")
    dates = "Effective Date May 1, 2011 Implementation July 1, 2011"
    for text in (
        "Appendix A: Draft Schedule of Rates and Charges",
        EXAMPLE_FALLS.ldc,
        "TARIFF OF RATES AND CHARGES",
        dates,
        "EB-2010-9902",
    ):
        tariff.sheet.add(text)
    for each in EXAMPLE_FALLS.classes:
        tariff.sheet.add(f"{each.name} SERVICE CLASSIFICATION")
        for part, (_, label, places) in _PARTS.items():
            key, unit = f"{each.name}/{part}", "$" if part == "fixed" else f"$/{each.unit}"
            tariff.row(key, label, unit).put("rate", worked[key]["proposed"], places)
            rider = "Rate Rider for Forgone Revenue - effective until December 31, 2011"
            tariff.row(key, rider, unit).put("rider", listed[each.name][part], places)
        rider = "Rate Rider for Deferral/Variance Account Disposition - effective until April 30, 2012"
        tariff.row(each.name, rider, f"$/{each.unit}").put("deferral", to_places(summed[each.name], 4), 4)
        tariff.sheet.add("Standard Supply Service - Administrative Charge (if applicable)", "$", "0.25")
    return draft.sheets


def _forgone_revenue(draft: Draft) -> _Table:
    table = _Table(draft, draft.sheet("Forgone Revenue"), "forgone/revenue")
    table.sheet.add("Table 1 - Forgone Revenue")
    table.sheet.add(
        None,
        "1/12 of Load",
        f"{_MONTHS_FORGONE} Month",
        None,
        "Current",
        "Proposed",
        "Difference",
        "Total Forgone",
        "Rate Rider",
    )
    table.sheet.add(
        None,
        "Forecast (A)",
        "Total (B)",
        None,
        "Rates (C)",
        "Rates (D)",
        "(E=D-C)",
        "Revenue F=(B*E)",
        f"(F/A/{_MONTHS_OF_RECOVERY})",
    )
    whole = D(0)
    for each in EXAMPLE_FALLS.classes:
        customers, kwh, kw, *_ = _CLASSES[each.name]
        table.sheet.add(each.name)
        revenue = D(0)
        for part, label, volume, rate in (
            ("fixed", "Customers", D(customers), each.service_charge),
            ("volumetric", each.unit, D(kw or kwh) / 12, each.volumetric),
        ):
            row, (word, _, places) = table.row(f"{each.name}/{part}", label), _PARTS[part]
            twelfth = row.put("twelfth", volume)
            forgone = row.put("volume", twelfth * _MONTHS_FORGONE)
            row.cells.append(word)
            current = row.put("current", rate, places)
            rise = row.put("proposed", to_places(rate * D("1.137"), places), places) - current
            revenue += row.put("revenue", forgone * row.put("difference", rise, places))
            row.put("rider", row.values["revenue"] / twelfth / _MONTHS_OF_RECOVERY, places)
        whole += table.row(each.name, *[None] * 7).put("subtotal", revenue)
    table.row("all", "Total", *[None] * 6).put("total", whole)
    return table


def _summed_riders(draft: Draft) -> Amounts:
    table = _Table(draft, draft.sheet("Summed Riders"), "forgone/summed")
    table.sheet.add("Table 3 - Deferral and Variance Account Rate Riders")
    table.sheet.add("Class", *_CLASSES)
    parts = [table.row(name, f"{name} Account Recovery Rate Riders") for name in ("RSVA", "Non-RSVA")]
    both = table.row("sum", None)
    for each in EXAMPLE_FALLS.classes:
        amounts = [
            row.put(each.name, each.rider * share, 4) for row, share in zip(parts, (D("1.31"), D("-0.31")), strict=True)
        ]
        both.put(each.name, sum(amounts), 4)
    return both.values
