"""A rate model with the worksheets that derive its factors, and the summaries that restate its results."""

import random
from dataclasses import dataclass, field, replace
from decimal import Decimal as D

from .applications import Application
from .pages import Cell, Draft, Mistake, Number, Sheet, to_places
from .rate_model import Model
from .summary_sheets import changes_sheet, managers_summary, threshold_sheet

# Debt, in percent, for a small, medium-small, medium-large and large utility.
_TRANSITION = {
    2007: ("50", "55", "60", "65"),
    2008: ("53.3", "57.5", "60", "62.5"),
    2009: ("56.7", "60", "60", "60"),
    2010: ("60", "60", "60", "60"),
}
_TAX_RATES = {2006: D("0.3612"), 2008: D("0.335"), 2009: D("0.33"), 2010: D("0.31")}
_CAPITAL_TAX = {"2006": (10_000_000, "0.003"), "2009": (15_000_000, "0.00225"), "2010": (15_000_000, "0.0015")}


@dataclass
class _Remembering(Draft):
    used: dict[str, D] = field(default_factory=dict)
    """The value of each figure that later figures are worked from."""

    def figure(self, key: str, value: D, places: int, percent: bool = False) -> tuple[Number, D]:
        cell, self.used[key] = super().figure(key, value, places, percent)
        return cell, self.used[key]


def full_model(application: Application, mistakes: dict[str, Mistake] | None = None) -> list[Sheet]:
    """For a 2009 or 2010 application. Its own factors are replaced by those that made-up 2006 accounts give."""
    draft = _Remembering(mistakes or {})
    application = replace(application, factors=_Factors(application, draft).build())
    worksheets, draft.sheets = draft.sheets, []
    model = list(Model(application, draft).build())
    first_factor = next(at for at, sheet in enumerate(model) if sheet.name.startswith("D"))
    first_bill = next(at for at, sheet in enumerate(model) if "Bill Impact" in sheet.name)
    return [
        managers_summary(draft, application, draft.used),
        *model[:first_factor],
        *worksheets,
        *model[first_factor:first_bill],
        changes_sheet(draft, application, draft.used),
        model[first_bill],
        threshold_sheet(draft, application, draft.used),
        *model[first_bill + 1 :],
    ]


@dataclass
class _Factors:
    application: Application
    draft: _Remembering

    @property
    def years(self) -> list[int]:
        return [year for year in _TAX_RATES if year <= self.application.effective_on.year]

    def build(self) -> dict[str, D]:
        rng = random.Random(self.application.docket)
        rate_base = D(rng.randint(20_000_000, 90_000_000))
        capital = to_places(rate_base * rng.randint(1100, 1250) / 1000, 0)
        factors = {"K-Factor": self.k_factor(rate_base, D(rng.randint(580, 725)) / 10_000, capital)}
        factors["Federal Tax" if self.years[-1] == 2009 else "PILs"] = self.tax()
        return factors | ({"OCT": self.capital_tax(capital)} if self.years[-1] == 2010 else {})

    def series(self, sheet: Sheet, title: str, key: str, values: dict[int, D], places: int = 2) -> dict[int, D]:
        if title:
            sheet.add(title)
        for year, value in values.items():
            sheet.add(str(year), self.draft.cell(f"K/{year}/{key}", value, places, percent=key in ("cost", "factor")))
        return {year: self.draft.used[f"K/{year}/{key}"] for year in values}

    def typed(self, sheet: Sheet, label: str, key: str, value: D) -> D:
        cell, value = self.draft.figure(f"K/{key}", *((value, 2, True) if value < 1 else (to_places(value, 0), 0)))
        sheet.add(label, cell, "(Board Approved 2006 Model)")
        return value

    def structure(self, sheet: Sheet) -> dict[int, tuple[D, D]]:
        sheet.add("Deemed Capital Structure")
        shares = {}
        for year in self.years:
            step = f"transition/{max(year, 2007)}/0"
            one, debt = self.draft.figure(f"K/{year}/debt", self.draft.used[f"{step}/debt"], 1, percent=True)
            other, equity = self.draft.figure(f"K/{year}/equity", self.draft.used[f"{step}/equity"], 1, percent=True)
            sheet.add(str(year), one, other)
            shares[year] = debt, equity
        return shares

    def transition(self, sheet: Sheet) -> None:
        sheet.add("Capital Structure Transition")
        sheet.add("Year", *["Debt", "Equity"] * 4)
        for year, debts in _TRANSITION.items():
            cells = [
                self.draft.cell(f"transition/{year}/{size}/{name}", share / 100, 1, percent=True)
                for size, debt in enumerate(map(D, debts))
                for name, share in (("debt", debt), ("equity", 100 - debt))
            ]
            sheet.add(str(year), *cells)

    def k_factor(self, rate_base: D, debt_rate: D, capital: D) -> D:
        sheet, years = self.draft.sheet("D1.1 K-Factor Worksheet"), self.years
        sheet.add("K-Factor Adjustment Worksheet")
        self.transition(sheet)
        sheet.add("Cost of Capital parameters")
        roe, debt_rate = (
            self.typed(sheet, "ROE", "roe", D("0.09")),
            self.typed(sheet, "Debt Rate", "debt rate", debt_rate),
        )
        base, shares = self.typed(sheet, "Rate Base", "rate base", rate_base), self.structure(sheet)
        costs = {year: debt * debt_rate + equity * roe for year, (debt, equity) in shares.items()}
        costs = self.series(sheet, "Cost of Capital", "cost", costs)
        earned = self.series(sheet, "Return on Rate Base", "return", {year: base * costs[year] for year in years})
        expenses = self.typed(sheet, "Distribution Expenses (other than PILs)", "expenses", rate_base / 5)
        revenue = self.typed(sheet, "Base Revenue Requirement", "base revenue", rate_base * D("0.301"))
        revenue += self.typed(sheet, "Transformer Allowance Credit", "allowance", rate_base / 170)
        before_tax = {year: earned[year] + expenses for year in years}
        before_tax = self.series(sheet, "Revenue Requirement (before PILs)", "before tax", before_tax)
        interest = {year: base * shares[year][0] * debt_rate for year in years}
        interest = self.series(sheet, "Interest Expense", "interest", interest)
        net = self.series(
            sheet, "Target Net Income", "net income", {each: earned[each] - interest[each] for each in years}
        )
        rate = self.typed(sheet, "Tax Rate", "tax rate", _TAX_RATES[2006])
        capital_tax = self.typed(
            sheet, "OCT (Rate Base less $10,000,000 X 0.30%)", "OCT", (capital - 10**7) * D("0.003")
        )
        first = self.series(sheet, "Taxable Income", "taxable", {2006: to_places(rate_base / 19, 0)}, 0)
        later = {year: first[2006] + (net[year] - net[2006]) * rate for year in years[1:]}
        taxable = first | self.series(sheet, "", "taxable", later, 0)
        tax = {year: taxable[year] * rate / (1 - rate) for year in years}
        tax = self.series(sheet, "Federal Tax (grossed up)", "tax", tax, 0)
        needed = {year: before_tax[year] + tax[year] + capital_tax for year in years}
        return self.k_factor_result(
            sheet, revenue, self.series(sheet, "Revenue Requirement (less LCT)", "total", needed)
        )

    def k_factor_result(self, sheet: Sheet, revenue: D, needed: dict[int, D]) -> D:
        title, before = "Base Revenue Requirement (plus transformer allowance credit)", self.years
        bases = self.series(sheet, title, "base", {2006: revenue})
        bases |= self.series(
            sheet, "", "base", {year: bases[2006] + needed[year] - needed[2006] for year in before[1:]}
        )
        last = dict(zip(before[1:], map(bases.get, before), strict=False))
        changes = self.series(sheet, "Difference", "difference", {year: bases[year] - last[year] for year in last})
        factors = {year: to_places(changes[year] / last[year], 3) for year in last}
        return self.series(sheet, "K-factor", "factor", factors, 1)[before[-1]]

    def across(
        self, sheet: Sheet, label: str, key: str, values: list[D], places: int = 0, changes: str = ""
    ) -> list[D]:
        """A row with a column a year. With `changes`, each year after the first is followed by its change."""
        cells: list[Cell] = []
        used: list[D] = []
        for at, value in enumerate(values):
            cell, value = self.draft.figure(f"{key}/{at}", value, places, percent=bool(places))
            changed = at > 0 if changes == "each" else changes == "last" and at == len(values) - 1
            name = f"{key}/{at}/{'factor' if places else 'change'}"
            change = self.draft.cell(name, value - used[-1], places, percent=bool(places)) if changed else None
            cells += [cell, change] if key.startswith("tax") or changed else [cell]
            used.append(value)
        sheet.add(label, *cells)
        return used

    def tax(self) -> D:
        sheet, years, used = self.draft.sheet("D2.1 PILs Worksheet"), self.years, self.draft.used
        sheet.add("PILs Adjustment Worksheet")
        sheet.add(None, "2006", None, *(text for year in years[1:] for text in (str(year), f"{year} Adjustment")))
        incomes = self.across(
            sheet, "2006 Regulatory Taxable Income", "tax/income", [used["K/2006/taxable"]] * len(years)
        )
        rates = [used["K/tax rate"], *(_TAX_RATES[year] for year in years[1:])]
        rates = self.across(sheet, "2006 Corporate Income Tax Rate", "tax/rate", rates, 2)
        provisions = [income * rate for income, rate in zip(incomes, rates, strict=True)]
        provisions = self.across(
            sheet, "Corporate PILs/Income Tax Provision for Test Year", "tax/provision", provisions
        )
        taxes = [provision / (1 - rate) for provision, rate in zip(provisions, rates, strict=True)]
        taxes = self.across(sheet, "Income Tax (grossed-up)", "tax/grossed up", taxes, changes="each")
        revenues = self.across(
            sheet, "2006 EDR Base Revenue Requirement", "tax/revenue", [used["K/2006/base"]] * len(years)
        )
        shares = [to_places(tax / revenue, 3) for tax, revenue in zip(taxes, revenues, strict=True)]
        self.across(sheet, "Grossed up taxes as a % of Revenue Requirement", "tax/share", shares, 3, "each")
        return used[f"tax/share/{len(years) - 1}/factor"]

    def capital_tax(self, capital: D) -> D:
        sheet, used = self.draft.sheet("D3.1 OCT Worksheet"), self.draft.used
        sheet.add("Ontario Capital Tax Adjustment Worksheet")
        self.section(sheet, "A", used["K/rate base"])
        cell, factor = self.draft.figure("OCT worksheet/factor", self.section(sheet, "B", capital), 3, percent=True)
        on_file = self.draft.cell("OCT worksheet/on file", used["K/OCT"], 0)
        sheet.add("Ontario Capital Tax (per the 2006 PILs model)", on_file, None, None, cell)
        return factor

    def section(self, sheet: Sheet, name: str, capital: D) -> D:
        key, first = f"OCT worksheet/{name}", name == "A"
        sheet.add(f"Section {name}", *(f"{year} model" for year in _CAPITAL_TAX))
        capitals = self.across(sheet, "Rate Base" if first else "Taxable Capital", f"{key}/capital", [capital] * 3)
        label = "Less: Exemption" if first else "Deduction from taxable capital"
        exempt = self.across(sheet, label, f"{key}/exemption", [D(amount) for amount, _ in _CAPITAL_TAX.values()])
        net = [whole - part for whole, part in zip(capitals, exempt, strict=True)]
        net = self.across(sheet, "Deemed Taxable Capital" if first else "Net Taxable Capital", f"{key}/net", net)
        rates = self.across(sheet, "OCT Rate", f"{key}/rate", [D(rate) for _, rate in _CAPITAL_TAX.values()], 3)
        taxes = [net[0] * rates[0], net[1] * rates[1], net[2] * rates[2] / (1 if first else 2)]
        label = "Net Amount (Taxable Capital x Rate)" if first else "Ontario Capital Tax (Deductible, not grossed-up)"
        taxes = self.across(sheet, label, f"{key}/tax", taxes, changes="last")
        revenues = self.across(
            sheet, "Base Revenue Requirement", f"{key}/revenue", [self.draft.used["K/2006/base"]] * 3
        )
        shares = [self.draft.cell(f"{key}/share/{at}", taxes[at] / revenues[at], 3, percent=True) for at in range(3)]
        change = self.draft.used[f"{key}/tax/2/change"]
        cell, factor = self.draft.figure(f"{key}/factor", change / revenues[2], 3, percent=True)
        sheet.add(None, *shares, cell)
        return factor
