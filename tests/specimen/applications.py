"""The inputs of some second-generation IRM applications. The real ones are from public filings with the OEB."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal as D


@dataclass(frozen=True)
class RateClass:
    name: str
    unit: str
    metered: bool
    service_charge: D
    volumetric: D
    network: D
    connection: D
    low_voltage: D = D(0)
    rider: D = D(0)
    bill: tuple[D, D, D] | None = None
    """The sample customer's kWh, kW and loss factor."""


@dataclass(frozen=True)
class Application:
    ldc: str
    docket: str
    licence: str
    effective_on: date
    """Its year decides the layout: 2009, or 2010 and later."""
    notice: str
    classes: tuple[RateClass, ...]
    old_adder: D
    new_adder: D
    factors: dict[str, D]
    inflation: D
    productivity: D
    network_change: D
    connection_change: D
    loss_factors: tuple[D, D, D, D]
    """Secondary under and over 5,000 kW, then primary under and over."""
    rural_protection: D
    energy_prices: tuple[D, D]


def _classes(table: str) -> tuple[RateClass, ...]:
    classes = []
    for line in table.strip().splitlines():
        name, unit, rates, bill = (part.strip() for part in line.split("|"))
        kwh, kw, factor = map(D, bill.split()) if bill else (D(0),) * 3
        metered = not name.endswith(("Load", "Lighting"))
        fixed, volumetric, network, connection, *rest = map(D, rates.split())
        low_voltage, rider = rest or (D(0), D(0))
        sample = (kwh, kw, factor) if bill else None
        classes.append(
            RateClass(name, unit, metered, fixed, volumetric, network, connection, low_voltage, rider, sample)
        )
    return tuple(classes)


RETYPESET = "Re-typeset from the public figures of this docket. It is not the document that was filed."

KINGSTON_2010 = Application(
    "Kingston Hydro Corporation",
    "EB-2009-0201",
    "ED-2003-0057",
    date(2010, 5, 1),
    RETYPESET,
    _classes("""
        Residential | kWh | 10.48 0.0127 0.0048 0.0044 0.0002 -0.00290 | 800 0 1.0375
        General Service Less Than 50 kW | kWh | 23.88 0.0100 0.0043 0.0040 0.0002 -0.00171 | 2000 0 1.0375
        General Service 50 to 4,999 kW | kW | 236.68 1.8128 1.8966 1.7342 0.1070 -0.20219 | 995000 2480 1.0375
        Large Use | kW | 3902.75 0.9960 2.2853 2.0897 0.1506 0.05373 | 29000000 50000 1.0271
        Unmetered Scattered Load | kWh | 9.80 0.0121 0.0048 0.0044 0.0002 -0.00169 | 2000 0 1.0375
        Street Lighting | kW | 0.87 4.0159 1.3700 1.2527 0.0645 -0.53981 | 37 0.10 1.0375
    """),
    old_adder=D("0.26"),
    new_adder=D("1.00"),
    factors={"K-Factor": D("-0.004"), "PILs": D("-0.003"), "OCT": D("-0.00275625657")},
    inflation=D("0.023"),
    productivity=D("0.01"),
    network_change=D("0.035"),
    connection_change=D("-0.022"),
    loss_factors=(D("1.0375"), D("1.0174"), D("1.0271"), D("1.0073")),
    rural_protection=D("0.0013"),
    energy_prices=(D("0.057"), D("0.066")),
)

OAKVILLE_2009 = Application(
    "Oakville Hydro Electricity Distribution Inc.",
    "EB-2008-0203",
    "ED-2003-0135",
    date(2009, 5, 1),
    f"{RETYPESET} Only some of its classes are shown.",
    _classes("""
        Residential | kWh | 13.98 0.0150 0.0048 0.0049 | 1000 0 1.0525
        General Service Less Than 50 kW | kWh | 30.35 0.0131 0.0044 0.0045 |
        Large Use | kW | 14789.92 4.7300 2.3088 2.3266 |
        Unmetered Scattered Load | kWh | 15.04 0.0140 0.0044 0.0045 |
        Sentinel Lighting | kW | 0.04 0.6742 0.3343 0.3369 |
        Street Lighting | kW | 0.31 1.8962 1.3914 1.4021 |
    """),
    old_adder=D("0.27"),
    new_adder=D("1.00"),
    factors={"K-Factor": D("-0.005"), "Federal Tax": D("-0.003")},
    inflation=D("0.021"),
    productivity=D("0.01"),
    network_change=D("0.11"),
    connection_change=D("0.05"),
    loss_factors=(D("1.0525"), D("1.0145"), D("1.0420"), D("1.0045")),
    rural_protection=D("0.0010"),
    energy_prices=(D("0.056"), D("0.065")),
)

EXAMPLE_FALLS = Application(
    "Example Falls Hydro Inc.",
    "EB-2009-9901",
    "ED-2003-9901",
    date(2010, 5, 1),
    "A made-up distributor. Its figures are invented, and may hold planted errors.",
    _classes("""
        Residential | kWh | 14.37 0.0163 0.0057 0.0049 0.0003 -0.00214 | 800 0 1.0462
        General Service Less Than 50 kW | kWh | 31.82 0.0129 0.0052 0.0043 0.0003 -0.00187 | 2000 0 1.0462
        General Service 50 to 4,999 kW | kW | 212.46 2.7318 2.0871 1.6935 0.1184 -0.63129 | 140000 480 1.0462
        Large Use | kW | 6418.53 1.4276 2.4519 1.9842 0.1392 0.21875 | 6500000 12400 1.0145
        Sentinel Lighting | kW | 2.19 7.8342 1.5824 1.3367 0.0931 -0.48216 | 180 0.50 1.0462
    """),
    old_adder=D("0.28"),
    new_adder=D("1.00"),
    factors={"K-Factor": D("-0.005"), "PILs": D("-0.004"), "OCT": D("-0.00183417722")},
    inflation=D("0.013"),
    productivity=D("0.01"),
    network_change=D("0.156"),
    connection_change=D("0.052"),
    loss_factors=(D("1.0462"), D("1.0145"), D("1.0357"), D("1.0045")),
    rural_protection=D("0.0013"),
    energy_prices=(D("0.058"), D("0.067")),
)
