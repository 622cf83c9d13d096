"""The inputs of a made-up docket. Nothing here is worked out by the model."""

import random
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal as D

from .generator import EXAMPLE_RAPIDS, Class, Generator
from .generator_bills import Customer, Rates
from .made_up import made_up_docket, made_up_name, varied
from .pages import to_places

RESIDENTIAL, SMALL, LARGE, LIGHTS = (each.name for each in EXAMPLE_RAPIDS.classes)
UNMETERED = "UNMETERED SCATTERED LOAD"
PARTS = ("principal", "interest")
SERVICES = ("network", "line", "transformation")

Volumes = dict[str, D]
"""By unit: kWh and kW."""


@dataclass(frozen=True)
class Load:
    """A class's latest year."""

    metered: Volumes
    non_rpp_kwh: D
    """Without wholesale market participants."""
    wmp: Volumes
    class_a: Volumes
    transition: Volumes
    customers: D
    recovery_share: D
    """Of the balance that Account 1595 is left from."""


@dataclass(frozen=True)
class Account:
    key: str
    name: str
    """Its wordings, between bars."""
    opening: dict[str, D]
    """By part."""
    movements: dict[tuple[int, str], tuple[D, D, D]]
    """By year and part: transactions, approved disposition, adjustments."""
    disposed: dict[str, D]
    """In the year of filing."""
    claimed: bool = True

    @property
    def number(self) -> str:
        return self.key[:4]

    @property
    def reported(self) -> D:
        return sum(self.opening.values()) + sum(
            added - approved + adjusted for added, approved, adjusted in self.movements.values()
        )


@dataclass(frozen=True)
class Supplier:
    name: str
    rates: dict[str, tuple[D, D, D]]
    """By service: historical, current, forecast."""
    demand: dict[str, list[D]]
    """By service, each month's kW."""


@dataclass(frozen=True)
class Facts:
    number: int
    model: Generator
    """Its classes' rates are the whole current tariff."""
    loads: dict[str, Load]
    accounts: tuple[Account, ...]
    prescribed_rate: D
    months: int
    taxable_income: D
    tax_rates: tuple[D, D]
    """At rebasing, and now."""
    tax_credits: D
    suppliers: tuple[Supplier, ...]
    switchgear_credit: D
    low_voltage_cost: D
    """Nil without a host."""
    final_inflation: D

    @property
    def year(self) -> int:
        return self.model.effective_on.year

    @property
    def units(self) -> dict[str, str]:
        return {each.name: each.unit for each in self.model.classes}

    def has(self, kind: str) -> bool:
        """Any load of this kind: wmp, class_a or transition."""
        return any(getattr(load, kind)["kWh"] for load in self.loads.values())

    def last_day(self, months: int) -> date:
        """Of a period that starts with the rate year."""
        return self.model.effective_on.replace(year=self.year + months // 12) - timedelta(days=1)


def regulatory_rates(year: int) -> Rates:
    capacity, rural = ("0.0004", "0.0015") if year < 2026 else ("0.0006", "0.0006")
    return {"wholesale": D("0.0041"), "capacity": D(capacity), "rural": D(rural), "supply": D("0.25")}


_UNMETERED = Class(
    UNMETERED,
    "kWh",
    {"fixed": D("12.64"), "volumetric": D("0.0163")}
    | {name: EXAMPLE_RAPIDS.classes[1].rates[name] for name in ("low_voltage", "network", "connection")},
    {"deferral_rider": D("-0.0015"), "capacity_rider": D("0.0004")},
    D(0),
    (Customer(D(420)),),
)
_LOADS = {  # kWh, kW, the part that is non-RPP, customers
    RESIDENTIAL: (203_000_000, 0, "0.021", 22_900),
    SMALL: (80_200_000, 0, "0.16", 2_310),
    LARGE: (192_000_000, 487_000, "0.81", 214),
    UNMETERED: (930_000, 0, "0", 171),
    LIGHTS: (2_480_000, 6_900, "0.83", 6_420),
}
_ACCOUNTS = {  # wordings, and the size of a year's transactions
    "1550": ("LV Variance Account|Low Voltage Variance|Low Voltage (LV) Variance Account", 140_000),
    "1551": ("Smart Metering Entity Charge Variance|SME Charge Variance Account", 31_000),
    "1580": ("RSVA - Wholesale Market Service Charge|RSVA Wholesale Market Services|RSVA - WMS", 420_000),
    "1580 CBR": ("Variance WMS - Sub-account CBR Class B|WMS Sub-account, CBR Class B", 190_000),
    "1584": ("RSVA - Retail Transmission Network Charge|RSVA Network|RSVA - Transmission Network", 360_000),
    "1586": ("RSVA - Retail Transmission Connection Charge|RSVA Connection|RSVA - Transmission Connection", 170_000),
    "1588": ("RSVA - Power|RSVA Power (excluding Global Adjustment)|RSVA - Cost of Power", 330_000),
    "1589": ("RSVA - Global Adjustment|RSVA Global Adjustment", 390_000),
}
_RESIDUAL = "Disposition and Recovery of Regulatory Balances ({0})|Residual Regulatory Balances ({0})"
_WHOLESALE_RATES = {  # from 2024 to 2027
    "IESO": ("5.78 6.37 6.39 6.61", "0.95 1.00 1.03 1.07", "3.21 3.39 3.47 3.58"),
    "Host": ("4.7215 5.1164 5.2873 5.4406", "0.6418 0.6759 0.6931 0.7124", "3.1876 3.3652 3.4417 3.5298"),
}
_SEASONS = (108, 104, 96, 86, 89, 106, 115, 111, 98, 86, 95, 106)
_STRETCH = {"II": D("0.0015"), "III": D("0.003"), "IV": D("0.0045")}


def made_up_facts(number: int) -> Facts:
    rng = random.Random(f"docket {number}")
    year, hosted, group = rng.choice((2026, 2027)), rng.random() < 0.5, rng.choice(list(_STRETCH))
    likes = [*EXAMPLE_RAPIDS.classes[:3], *[_UNMETERED] * (rng.random() < 0.5), EXAMPLE_RAPIDS.classes[3]]
    loads = _loads(rng, [like.name for like in likes])
    model = Generator(
        made_up_name(number),
        made_up_docket(number, year),
        date(year, rng.choice((1, 5)), 1),
        tuple(_class(rng, like, year, hosted, loads[like.name]) for like in likes),
        inflation=D("0.036" if year == 2026 else "0.037"),
        stretch=_STRETCH[group],
        stretch_group=group,
        loss_factor=1 + varied(rng, D("0.046"), 4),
        wrapped=False,
    )
    return Facts(
        number,
        model,
        loads,
        _accounts(rng, year, hosted),
        prescribed_rate=D("0.0316" if year == 2026 else "0.0255"),
        months=rng.choice((12, 24)),
        taxable_income=varied(rng, D(1_900_000), 0),
        tax_rates=(D("0.265"), D(rng.choice((rng.randint(2050, 2250), rng.randint(2050, 2250), 2610))) / 10_000),
        tax_credits=varied(rng, D(rng.choice((0, 18_000))), 0),
        suppliers=_suppliers(rng, model, loads, hosted),
        switchgear_credit=varied(rng, D(rng.choice((0, 0, 41_000))), 0),
        low_voltage_cost=varied(rng, D(690_000 * hosted), 0),
        final_inflation=D("0.037" if year == 2026 else "0.032"),
    )


def _loads(rng: random.Random, names: list[str]) -> dict[str, Load]:
    wmp, class_a = rng.random() < 0.5, rng.random() < 0.7
    special = (D("0.035") * wmp, D("0.24") * class_a, D("0.04") * (class_a and rng.random() < 0.6))
    metered = {
        name: {
            "kWh": varied(rng, D(_LOADS[name][0] + rng.randrange(9999)), 0),
            "kW": varied(rng, D(_LOADS[name][1]), 0),
        }
        for name in names
    }
    whole = sum(each["kWh"] for each in metered.values())
    shares = {name: varied(rng, metered[name]["kWh"] / whole, 3) for name in names if name != RESIDENTIAL}
    shares[RESIDENTIAL] = 1 - sum(shares.values())

    def load(name: str) -> Load:
        parts = [
            {unit: varied(rng, volume * part * (name == LARGE), 0) for unit, volume in metered[name].items()}
            for part in special
        ]
        non_rpp = varied(rng, (metered[name]["kWh"] - parts[0]["kWh"]) * D(_LOADS[name][2]), 0)
        return Load(metered[name], non_rpp, *parts, varied(rng, D(_LOADS[name][3]), 0), shares[name])

    return {name: load(name) for name in names}


def _class(rng: random.Random, like: Class, year: int, hosted: bool, load: Load) -> Class:
    rates = {
        name: rate if name == "metering" else varied(rng, rate, 2 if name == "fixed" else 4)
        for name, rate in (like.rates | like.riders).items()
        if name != "fixed_rider" and (hosted or name != "low_voltage")
    }
    if load.non_rpp_kwh:
        rates["global_rider"] = D("0.0019")
    customers = [replace(each, plans=each.plans[:1]) for each in like.customers]
    if like.name == RESIDENTIAL:
        customers.append(Customer(D(750), plans=("retailer",)))
    return replace(
        like,
        rates=rates | regulatory_rates(year - 1),
        riders={},
        customers=tuple(customers),
        adjustments=like.adjustments if rng.random() < 0.25 else (D(0), D(0)),
    )


def _accounts(rng: random.Random, year: int, hosted: bool) -> tuple[Account, ...]:
    """Each year disposes of what arose two years before, so the claim is much like the last year's transactions."""
    years = (year - 3, year - 2)

    def amount(size: int) -> D:
        return D(rng.choice((-1, 1)) * rng.randint(40 * size, 160 * size)) / 100

    def account(key: str, name: str, size: int) -> Account:
        opening, movements, disposed = {}, {}, {}
        for part, scale in zip(PARTS, (size, size // 25), strict=True):
            older, old, first, second = (amount(scale) for _ in range(4))
            adjusted = amount(scale // 8) if key in ("1588", "1589") and part == "principal" else D(0)
            opening[part], disposed[part] = older + old, to_places(first, 0)
            movements[years[0], part] = (first, to_places(older, 0), D(0))
            movements[years[1], part] = (second, to_places(old, 0), adjusted)
        return Account(key, name, opening, movements, disposed)

    def residual(key: str, vintage: int, claimed: bool) -> Account:
        left = amount(37_000)
        interest = {(each, "interest"): (varied(rng, left / 22, 2), D(0), D(0)) for each in years}
        movements = {(each, "principal"): (D(0),) * 3 for each in years} | interest
        opening = {"principal": left, "interest": varied(rng, left / 50, 2)}
        return Account(key, _RESIDUAL.format(vintage), opening, movements, dict.fromkeys(PARTS, D(0)), claimed)

    return (
        *(account(key, *rest) for key, rest in _ACCOUNTS.items() if hosted or key != "1550"),
        residual("1595", year - 5, claimed=True),
        residual("1595 later", year - 4, claimed=False),
    )


def _suppliers(rng: random.Random, model: Generator, loads: dict[str, Load], hosted: bool) -> tuple[Supplier, ...]:
    """Demand is such that current wholesale costs are near what current retail rates bring in."""
    network, connection = (
        sum(each.rates[charge] * loads[each.name].metered[each.unit] for each in model.classes) / price / sum(_SEASONS)
        for charge, price in (("network", D("6.0")), ("connection", D("4.2")))
    )
    monthly = dict(zip(SERVICES, (network, connection, connection), strict=True))
    first = model.effective_on.year - 2026

    def supplier(name: str, part: D) -> Supplier:
        rates = {
            service: tuple(map(D, text.split()[first : first + 3]))
            for service, text in zip(SERVICES, _WHOLESALE_RATES[name], strict=True)
        }
        demand = {
            service: [to_places(kw * part * season * rng.randint(960, 1040) / 1000, 0) for season in _SEASONS]
            for service, kw in monthly.items()
        }
        return Supplier(name, rates, demand)

    return (supplier("IESO", D("0.72")), supplier("Host", D("0.33"))) if hosted else (supplier("IESO", D(1)),)
