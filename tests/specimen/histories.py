"""Several rate years of a made-up distributor: each year's application, and the order that approves it."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal

from .pages import Number, Sheet, to_places

Tariff = dict[str, dict[str, tuple[str, Decimal]]]
"""By class and label: the unit and the rate."""

FIXED = "Service Charge"
VOLUMETRIC = "Distribution Volumetric Rate"
NETWORK = "Retail Transmission Rate - Network Service Rate"
CONNECTION = "Retail Transmission Rate - Line and Transformation Connection Service Rate"
RESIDENTIAL, SMALL, LARGE, LIGHTS = (
    "RESIDENTIAL",
    "GENERAL SERVICE LESS THAN 50 KW",
    "GENERAL SERVICE 50 TO 4,999 KW",
    "STREET LIGHTING",
)
_FIRST_RATES = {
    RESIDENTIAL: ("$/kWh", {FIXED: "31.20", NETWORK: "0.0094", CONNECTION: "0.0071"}),
    SMALL: ("$/kWh", {FIXED: "34.55", VOLUMETRIC: "0.0182", NETWORK: "0.0087", CONNECTION: "0.0064"}),
    LARGE: ("$/kW", {FIXED: "212.40", VOLUMETRIC: "4.3125", NETWORK: "3.5218", CONNECTION: "2.5473"}),
    LIGHTS: ("$/kW", {FIXED: "2.15", VOLUMETRIC: "8.9047", NETWORK: "2.6561", CONNECTION: "1.9692"}),
}
_MOVES = {FIXED: "1.033", VOLUMETRIC: "1.033", NETWORK: "1.061", CONNECTION: "0.976"}


def rider(year: int, until: int | None = None) -> str:
    ending = f"effective until December 31, {until or year}"
    return f"Rate Rider for Disposition of Deferral/Variance Accounts ({year}) - {ending}"


@dataclass(frozen=True)
class Year:
    year: int
    tariff: Tariff
    current: Tariff = field(default_factory=dict)
    """The rates that its application starts from."""
    ldc: str = "Example Lakes Hydro Inc."
    case: int = 9910
    zone: str | None = None
    loss_factor: str = "1.0418"

    def with_rate(self, rate_class: str, label: str, rate: str | Decimal | None) -> "Year":
        """None takes the line away."""
        return replace(self, tariff=_changed(self.tariff, rate_class, label, rate))

    def rate(self, rate_class: str, label: str) -> Decimal:
        return self.tariff[rate_class][label][1]

    def next(self, current: tuple[str, str, Decimal] | None = None) -> "Year":
        """The following year. `current` is a rate that it starts from in place of this year's."""
        start = _changed(self.tariff, *current) if current else self.tariff
        tariff: Tariff = {name: {} for name in start}
        for name, lines in start.items():
            for label, (unit, rate) in lines.items():
                if label in _MOVES:
                    tariff[name][label] = unit, to_places(rate * Decimal(_MOVES[label]), 2 if unit == "$" else 4)
        return _with_rider(replace(self, year=self.year + 1, tariff=tariff, current=start))

    def order(self, issued: date | None = None) -> list[Sheet]:
        return [self._sheet("", self.year, self.tariff, issued or date(self.year - 1, 12, 11))]

    def application(self, revised: date | None = None) -> list[Sheet]:
        cover = Sheet("Information")
        cover.add("Utility Name", self.ldc)
        cover.add("File Number:", self.docket)
        cover.add("Effective Date:", f"January 1, {self.year}")
        if revised:
            cover.add(f"Revised: {revised:%B %d, %Y}")
        current = self._sheet("Current ", self.year - 1, self.current, None)
        return [cover, current, self._sheet("Proposed ", self.year, self.tariff, None)]

    @property
    def docket(self) -> str:
        return f"EB-{self.year - 1}-{self.case:04}"

    def _sheet(self, kind: str, year: int, tariff: Tariff, issued: date | None) -> Sheet:
        sheet = Sheet(f"{kind}Tariff")
        zone = [f"{self.zone} Rate Zone"] if self.zone else []
        dates = [f"Effective and Implementation Date January 1, {year}", *([] if kind else [self.docket])]
        notice = "A made-up distributor. Its figures are invented, and may hold planted errors."
        for text in (notice, self.ldc, *zone, f"{kind}TARIFF OF RATES AND CHARGES", *dates):
            sheet.add(text)
        for row in _rows(tariff):
            sheet.add(*row)
        sheet.add("LOSS FACTORS")
        label = "Total Loss Factor - Secondary Metered Customer < 5,000 kW"
        sheet.add(label, None, Number(label, Decimal(self.loss_factor), 4))
        if issued:
            sheet.add(f"Issued - {issued:%B %d, %Y}")
        return sheet


def first_year(year: int = 2023, **identity: object) -> Year:
    tariff = {
        name: {label: ("$" if label == FIXED else unit, Decimal(rate)) for label, rate in rates.items()}
        for name, (unit, rates) in _FIRST_RATES.items()
    }
    return _with_rider(Year(year, tariff, **identity))


def _with_rider(year: Year) -> Year:
    for name, (unit, _) in _FIRST_RATES.items():
        rate = Decimal("0.0007" if unit == "$/kWh" else "0.2613") * (1 + year.year % 3)
        year = year.with_rate(name, rider(year.year), rate)
    return year


def _changed(tariff: Tariff, rate_class: str, label: str, rate: str | Decimal | None) -> Tariff:
    lines = {name: line for name, line in tariff[rate_class].items() if rate is not None or name != label}
    if rate is not None:
        lines[label] = "$" if label == FIXED else _FIRST_RATES[rate_class][0], Decimal(rate)
    return tariff | {rate_class: lines}


def _rows(tariff: Tariff) -> Iterator[tuple[str | Number, ...]]:
    for name, lines in tariff.items():
        yield (f"{name} SERVICE CLASSIFICATION",)
        yield ("MONTHLY RATES AND CHARGES - Delivery Component",)
        for label, (unit, rate) in lines.items():
            yield label, unit, Number(f"{name}/{label}", rate, 2 if unit == "$" else 4)
