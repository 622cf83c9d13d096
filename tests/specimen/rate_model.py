"""The sheets of the OEB's second-generation rate model, worked from an application's inputs."""

from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal

from .applications import Application, RateClass
from .bill_impacts import bill_sheet
from .pages import Draft, Mistake, Sheet, to_places

NETWORK = "Retail Transmission Rate - Network Service Rate"
CONNECTION = "Retail Transmission Rate - Line and Transformation Connection Service Rate"
_PARTS = {"fixed": "Monthly Service Charge", "volumetric": "Volumetric Distribution Charge"}
_LOSS_FACTORS = [
    f"Total Loss Factor - {side} Metered Customer {size} 5,000 kW" for side in ("Secondary", "Primary") for size in "<>"
]

Rates = dict[tuple[str, str], Decimal]
"""By class and charge."""


def rate_model(application: Application, mistakes: dict[str, Mistake] | None = None) -> list[Sheet]:
    return Model(application, Draft(mistakes or {})).build()


@dataclass
class Model:
    application: Application
    draft: Draft
    current: Rates = field(default_factory=dict)

    @property
    def early(self) -> bool:
        """The 2009 layout keeps the adder in the service charge, and has no low voltage sheets."""
        return self.application.effective_on.year <= 2009

    def build(self) -> list[Sheet]:
        application = self.application
        sheet = self.sheet("A1.1 LDC Information", "LDC Information")
        sheet.add("LDC Licence Number", application.licence)
        sheet.add(application.notice)
        old_adder = self.adder("C1.1 Current Adder", "Current", application.old_adder)
        self.current = self.tariff(
            "C4.1 Current Rates", "Current Rates and Charges General", "current", self.rates_in_force()
        )
        base = self.base_rates(old_adder)
        adjustments = {
            name: self.adjustment(f"D{at}.2 {name}", name, factor, base)
            for at, (name, factor) in enumerate(application.factors.items(), 1)
        }
        rebalanced = self.added("E1.1 Rebalanced", "rebalanced", "Rate ReBal Base", base, adjustments)
        price_cap = self.adjustment("F1.2 Price Cap", "Price Cap", self.price_cap_index(), rebalanced)
        capped = self.added(
            "G1.1 After Price Cap", "capped", "After Price Cap Base", rebalanced, {"Price Cap": price_cap}
        )
        new_adder = self.adder("J1.1 Applied For Adder", "Applied For", application.new_adder)
        final = self.added(
            "K1.1 Final Rates", "final", "Final Base", capped, {"Smart Meters Rate": new_adder} if self.early else {}
        )
        proposed = {key: to_places(rate, 2 if key[1] == "fixed" else 4) for key, rate in final.items()}
        proposed |= {key: rate for key, rate in self.current.items() if key[1] in ("wholesale", "rural", "supply")}
        proposed |= self.transmission("L1.1 Network", "network", NETWORK, application.network_change)
        proposed |= self.transmission("L2.1 Connection", "connection", CONNECTION, application.connection_change)
        if not self.early:
            proposed |= {(name, "adder"): rate for (name, part), rate in new_adder.items() if part == "fixed" and rate}
            proposed |= self.riders() | {(each.name, "low_voltage"): each.low_voltage for each in application.classes}
        proposed = self.tariff(
            "N1.1 Applied For Rates", "Applied For Monthly Rates and Charges General", "proposed", proposed
        )
        sheet = self.sheet("N3.1 Loss Factors", "Current and Applied For Loss Factors")
        sheet.add("LOSS FACTORS", "Current")
        for label, factor in zip(_LOSS_FACTORS, application.loss_factors, strict=True):
            sheet.add(label, self.draft.cell(f"loss factor/{label}", factor, 4))
        for number, each in enumerate(application.classes, 1):
            if each.bill:
                sheet = self.sheet(f"O2.{number} Bill Impact", "Calculation of Bill Impacts")
                bill_sheet(self.draft, sheet, application, each, {"current": self.current, "proposed": proposed})
        return self.draft.sheets

    def sheet(self, name: str, title: str) -> Sheet:
        sheet = self.draft.sheet(name)
        sheet.add("Name of LDC:", self.application.ldc)
        sheet.add("File Number:", self.application.docket)
        sheet.add("Effective Date:", f"{self.application.effective_on:%B %d, %Y}")
        sheet.add(title)
        return sheet

    def rates_in_force(self) -> Rates:
        rates: Rates = {}
        for each in self.application.classes:
            own = {
                "fixed": each.service_charge,
                "volumetric": each.volumetric,
                "network": each.network,
                "connection": each.connection,
            }
            own |= {
                "wholesale": Decimal("0.0052"),
                "rural": self.application.rural_protection,
                "supply": Decimal("0.25"),
            }
            rates |= {(each.name, charge): rate for charge, rate in own.items()}
        return rates

    def tariff(self, name: str, title: str, side: str, rates: Rates) -> Rates:
        sheet, printed = self.sheet(name, title), {}
        sunset = f"April 30, {self.application.effective_on.year + 2}"
        for each in self.application.classes:
            sheet.add("Rate Class")
            sheet.add(each.name)
            sheet.add("Rate Description", "Metric", "Rate")
            for charge, label, unit, places in (
                ("fixed", "Service Charge", "$", 2),
                ("adder", "Service Charge Smart Meters", "$", 2),
                ("volumetric", "Distribution Volumetric Rate", f"$/{each.unit}", 4),
                ("low_voltage", "Low Voltage Volumetric Rate", f"$/{each.unit}", 4),
                (
                    "rider",
                    f"Distribution Volumetric Deferral Account Rate Rider - effective until {sunset}",
                    f"$/{each.unit}",
                    5,
                ),
                ("network", NETWORK, f"$/{each.unit}", 4),
                ("connection", CONNECTION, f"$/{each.unit}", 4),
                ("wholesale", "Wholesale Market Service Rate", "$/kWh", 4),
                ("rural", "Rural Rate Protection Charge", "$/kWh", 4),
                ("supply", "Standard Supply Service - Administrative Charge (if applicable)", "$", 2),
            ):
                if (each.name, charge) in rates:
                    cell, printed[each.name, charge] = self.draft.figure(
                        f"{side}/{each.name}/{charge}", rates[each.name, charge], places
                    )
                    sheet.add(label, unit, cell)
        return printed

    def amounts(
        self,
        sheet: Sheet,
        key: str,
        classes: list[RateClass],
        fixed: Decimal,
        volumetric: Callable[[RateClass], Decimal],
    ) -> Rates:
        sheet.add("Rate Class", "Applied to Class", "Fixed Amount", "Fixed Metric", "Vol Amount", "Vol Metric")
        amounts = {(each.name, part): Decimal(0) for each in self.application.classes for part in _PARTS}
        for each in classes:
            one, amounts[each.name, "fixed"] = self.draft.figure(f"{key}/{each.name}/fixed", fixed, 6)
            other, amounts[each.name, "volumetric"] = self.draft.figure(
                f"{key}/{each.name}/volumetric", volumetric(each), 6
            )
            sheet.add(each.name, "Yes", one, "Customer - 12 per year", other, each.unit)
        return amounts

    def adder(self, name: str, side: str, amount: Decimal) -> Rates:
        sheet, key = self.sheet(name, f"{side} Smart Meter Funding Adder"), f"{side.lower()} adder"
        cell, amount = self.draft.figure(f"{key}/uniform", amount, 6)
        sheet.add("Rate Adder", "Smart Meters")
        sheet.add("Uniform Service Charge Amount", cell)
        return self.amounts(
            sheet, key, [each for each in self.application.classes if each.metered], amount, lambda _: Decimal(0)
        )

    def riders(self) -> Rates:
        sheet = self.sheet("J2.1 Deferral Rider", "Regulatory Asset Recovery Rate Rider")
        sheet.add("Rate Rider", "Deferral Account Rate Rider")
        sheet.add("Sunset Date", f"30/04/{self.application.effective_on.year + 2}")
        amounts = self.amounts(sheet, "rider", list(self.application.classes), Decimal(0), lambda each: each.rider)
        return {(name, "rider"): rate for (name, part), rate in amounts.items() if part == "volumetric"}

    def step(self, sheet: Sheet, headings: list[str], row: Callable[[RateClass, str], tuple[list, Decimal]]) -> Rates:
        results = {}
        for part, title in _PARTS.items():
            sheet.add(title)
            sheet.add("Class", "Metric", *headings)
            for each in self.application.classes:
                cells, results[each.name, part] = row(each, part)
                sheet.add(each.name, "Customer - 12 per year" if part == "fixed" else each.unit, *cells)
        return results

    def summed(self, key: str, amounts: dict[str, Decimal], less: bool = False) -> tuple[list, Decimal]:
        cells, values = zip(
            *(self.draft.figure(f"{key}/{name}", amount, 6) for name, amount in amounts.items()), strict=True
        )
        cell, result = self.draft.figure(f"{key}/result", values[0] + sum(values[1:]) * (-1 if less else 1), 6)
        return [*cells, cell], result

    def base_rates(self, adder: Rates) -> Rates:
        def row(each: RateClass, part: str) -> tuple[list, Decimal]:
            amounts = {
                "current": self.current[each.name, part],
                "adder": adder[each.name, part] * (1 if self.early else -1),
            }
            if not self.early:
                amounts["low_voltage"] = -each.low_voltage if part == "volumetric" else Decimal(0)
            return self.summed(f"base/{each.name}/{part}", amounts, less=self.early)

        embedded = ["Smart Meters Rate Adder"] if self.early else ["Smart Meters", "Current Low Voltage"]
        return self.step(
            self.sheet("C7.1 Base Rates", "Base Distribution Rates General"),
            ["Current Rates", *embedded, "Current Base Rates"],
            row,
        )

    def adjustment(self, name: str, factor: str, percent: Decimal, base: Rates) -> Rates:
        sheet = self.sheet(name, f"{factor} Adjustment To Rates")
        fixed, percent = self.draft.figure(f"{factor}/uniform/fixed", percent, 3, percent=True)
        volumetric, per_volume = self.draft.figure(f"{factor}/uniform/volumetric", percent, 3, percent=True)
        sheet.add(
            "Price Cap Adjustment" if factor == "Price Cap" else "Rate Rebalancing Adjustment", f"{factor} Adjustment"
        )
        sheet.add("Uniform Service Charge Percent", fixed)
        sheet.add("Uniform Volumetric Charge Percent", volumetric)

        def row(each: RateClass, part: str) -> tuple[list, Decimal]:
            key = f"{factor}/{each.name}/{part}"
            start, rate = self.draft.figure(f"{key}/base", base[each.name, part], 6)
            share, fraction = self.draft.figure(
                f"{key}/percent", percent if part == "fixed" else per_volume, 3, percent=True
            )
            cell, adjustment = self.draft.figure(f"{key}/result", to_places(rate * fraction, 6), 6)
            return [start, "Yes", share, cell], adjustment

        return self.step(sheet, ["Base Rate", "To This Class", "% Adjustment", "Adj To Base"], row)

    def added(self, name: str, key: str, result: str, base: Rates, adjustments: dict[str, Rates]) -> Rates:
        def row(each: RateClass, part: str) -> tuple[list, Decimal]:
            amounts = {"base": base[each.name, part]} | {
                factor: rates[each.name, part] for factor, rates in adjustments.items()
            }
            return self.summed(f"{key}/{each.name}/{part}", amounts)

        return self.step(self.sheet(name, f"{result} Distribution Rates"), ["Base Rate", *adjustments, result], row)

    def price_cap_index(self) -> Decimal:
        sheet = self.sheet("F1.1 Price Cap Index", "GDP-IPI Price Cap Adjustment Worksheet")
        one, inflation = self.draft.figure("index/inflation", self.application.inflation, 1, percent=True)
        other, productivity = self.draft.figure("index/productivity", self.application.productivity, 1, percent=True)
        cell, index = self.draft.figure("index/result", inflation - productivity, 1, percent=True)
        sheet.add("Price Escalator (GDP-IPI)", "Average annual expected Productivity Gain (X)", "(GDP-IPI) - X")
        sheet.add(one, other, cell)
        return index

    def transmission(self, name: str, charge: str, label: str, percent: Decimal) -> Rates:
        sheet, rates = self.sheet(name, f"Applied For TX {charge.title()} General"), {}
        cell, percent = self.draft.figure(f"{charge}/uniform", percent, 3, percent=True)
        sheet.add("Uniform Percentage", cell)
        for each in self.application.classes:
            key = f"{charge}/{each.name}"
            start, rate = self.draft.figure(f"{key}/current", self.current[each.name, charge], 6)
            share, fraction = self.draft.figure(f"{key}/percent", percent, 3, percent=True)
            change, adjustment = self.draft.figure(f"{key}/adjustment", to_places(rate * fraction, 6), 6)
            end, final = self.draft.figure(f"{key}/result", rate + adjustment, 6)
            sheet.add("Rate Class", "Applied to Class")
            sheet.add(each.name, "Yes")
            sheet.add(
                "Rate Description", "Vol Metric", "Current Amount", "% Adjustment", "$ Adjustment", "Final Amount"
            )
            sheet.add(label, f"$/{each.unit}", start, share, change, end)
            rates[each.name, charge] = to_places(final, 4)
        return rates
