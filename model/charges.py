"""The charges of a tariff or a bill."""

import re

from .words import Vocabulary

UNITS = ("$", "$/kWh", "$/kW", "$/kVA", "$/cust.", "%")
VOLUMETRIC_UNITS = ("$/kWh", "$/kW", "$/kVA")

CHARGE_UNITS: dict[str, tuple[str, ...]] = {
    "service_charge": ("$",),
    "smart_meter": ("$",),
    "smart_metering_entity": ("$",),
    "standard_supply": ("$",),
    "wholesale_market": ("$/kWh",),
    "capacity_recovery": ("$/kWh",),
    "rural_protection": ("$/kWh",),
    "distribution_volumetric": VOLUMETRIC_UNITS,
    "low_voltage": VOLUMETRIC_UNITS,
    "network": VOLUMETRIC_UNITS,
    "connection": VOLUMETRIC_UNITS,
    "transformer_allowance": ("$/kW", "$/kVA", "$/kWh"),
    "primary_metering_allowance": ("%",),
}
"""The units that each charge can be priced in, where that is known."""

_PART = re.compile(r"\b(?<!and )(line|transformation) connection", re.I)  # Line Connection Service Rate
_CHARGES, _TOPICS = Vocabulary("charges"), Vocabulary("rider_topics")


def charge_key(label: str) -> str | None:
    return _CHARGES.key(label)


def rider_topic(label: str) -> str | None:
    """What a rider recovers. Bills and worksheets name a rider by this, not by the tariff's wording."""
    return _TOPICS.key(label)


def connection_part(label: str) -> str | None:
    """`line` or `transformation`, where a tariff prices the two halves of the connection rate apart."""
    return found[1].lower() if (found := _PART.search(label)) else None


def tariff_places(unit: str | None) -> int:
    """The least decimals that a tariff gives a rate in this unit."""
    return 4 if unit is None or unit in VOLUMETRIC_UNITS else 2
