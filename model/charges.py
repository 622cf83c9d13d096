"""The charges of a tariff or a bill, and their spellings."""

import re
from functools import lru_cache

UNITS = ("$", "$/kWh", "$/kW", "$/kVA", "$/cust.", "%")
VOLUMETRIC_UNITS = ("$/kWh", "$/kW", "$/kVA")

# The first pattern found in a label decides. Some allow for a label whose first letters are clipped.
CHARGE_SPELLINGS: dict[str, str] = {
    "retail_service": r"per retailer|^(?:request|processing) fee|twice a year|^notice of switch",
    "loss_factor": r"loss factor|^supply facilit",
    "smart_metering_entity": r"smart meter(?:ing)? entity",
    "smart_meter": r"smart meters?(?: (?:funding |rate )?(?:adder|rider)\b(?! for)|$)",  # Service Charge Smart Meters
    "low_voltage": r"^(?!rate rider).*low voltage|^lv\b",
    "rider": r"rider|adder|(?:effective|in effect) until|fore?gone|deferral|variance|lram",
    "standard_supply": r"andard supply|^sss\b",
    "network": r"(?:transmission|rtsr).*network|^network",
    "connection": r"(?:transmission|rtsr).*(?:connect|line and|transformation)|^line and transformation",
    "wholesale_market": r"olesale market|^wms",
    "capacity_recovery": r"capacity based recovery|^cbr\b",
    "rural_protection": r"ral (?:(?:or|and) remote )?(?:electricity )?rate protection|^rrrp",
    "standby": r"^stand-?by charge",
    "service_charge": r"^(?:monthly )?(?:fixed )?(?:distribution )?(?:se)?rvice charge|^monthly fixed (?:rate|charge)$",
    "distribution_volumetric": r"stribution (?:volumetric|variable)|^distribution(?: \(k\w+\))?$"
    r"|^volumetric (?:rate|charge)",
    "transformer_allowance": r"^transformer (?:ownership )?allowance",
    "primary_metering_allowance": r"^primary metering allowance",
}
_CHARGE_PATTERNS = [(key, re.compile(pattern, re.I)) for key, pattern in CHARGE_SPELLINGS.items()]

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

RIDER_TOPICS: dict[str, str] = {
    "global_adjustment": r"(?<!excluding )global adj|\bga\b",
    "capacity": r"capacity based|\bcbr\b",
    "forgone": r"fore?gone",
    "late_payment": r"late payment",
    "lost_revenue": r"lram|lost revenue|\bssm\b",
    "smart_meter": r"smart meter",
    "tax": r"\btax",
    "deferral": r"deferral|variance|regulatory asset|\bdva\b|account 15\d\d",
}
_TOPIC_PATTERNS = [(topic, re.compile(pattern, re.I)) for topic, pattern in RIDER_TOPICS.items()]


@lru_cache(maxsize=8192)
def charge_key(label: str) -> str | None:
    return next((key for key, pattern in _CHARGE_PATTERNS if pattern.search(label)), None)


@lru_cache(maxsize=8192)
def rider_topic(label: str) -> str | None:
    """What a rider recovers. Bills and worksheets name a rider by this, not by the tariff's wording."""
    return next((topic for topic, pattern in _TOPIC_PATTERNS if pattern.search(label)), None)


def tariff_places(unit: str | None) -> int:
    """The least decimals that a tariff gives a rate in this unit."""
    return 4 if unit is None or unit in VOLUMETRIC_UNITS else 2
