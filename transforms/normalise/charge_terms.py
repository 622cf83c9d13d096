"""What a charge's label says of it: when it ends, who pays it, and which charge it is."""

import re

from ...model.charges import rider_topic
from ...model.dates import DATE, find_date, unclear
from ...model.tariff import Charge

_UNTIL = r"(?:until|through|expir(?:es|ing|y)|ends?|ending|effective to|sunset date)"
_ENDS = re.compile(rf"{_UNTIL}(?: on| and including)?:? ?({DATE})|{DATE} (?:to|-) ({DATE})", re.I)
_SAYS_IT_ENDS = re.compile(r"\b(?:until|expires|sunset date)\b", re.I)
_OPEN_ENDED = re.compile(r"until\b.{0,50}\b(?:next|rebasing|further notice|cost of service)", re.I)

CUSTOMERS = {
    "non_rpp": r"non ?-? ?(?:rpp|regulated price)",
    "class_b": r"(?<!not applicable to )class b\b",
    "non_wmp": r"non ?- ?(?:wmp|wholesale)",
}
"""Conditions that limit who pays a charge."""
ALTERNATIVES = {"interval_metered": r"(?<!non-)(?<!non )interval[- ]meter", "ev_charging": r"\bev charging"}
"""Conditions that make a charge a substitute for the plain one, never an addition to it."""
_CONDITIONS = [(name, re.compile(pattern, re.I)) for name, pattern in (CUSTOMERS | ALTERNATIVES).items()]
_CRITERIA = re.compile(r"criteria (\(\w+\))", re.I)  # criteria (ii)
_AREA = re.compile(
    r"(not )?applicable (?:only )?(?:to|for|in) (?:the )?(former [\w .'+-]+?)(?: customers| service area| only|\)|$)",
    re.I,
)
_PAYERS_BY_TOPIC = {"global_adjustment": "non_rpp", "capacity": "class_b"}  # The tariff's preamble says so.

_BOILERPLATE = re.compile(rf"(?:effective|in effect) until (?:{DATE}|the .*?order)|\(see note \d+\)|\W", re.I)
_LOSS_FACTOR = re.compile(r"total|distribution|supply|primary|secondary|<|>|less|greater", re.I)
_ONE_PER_CLASS = (
    "service_charge", "distribution_volumetric", "low_voltage", "smart_meter", "smart_metering_entity", "network",
    "connection", "wholesale_market", "capacity_recovery", "rural_protection", "standard_supply", "standby",
    "transformer_allowance", "primary_metering_allowance",
)  # fmt: skip


def read_terms(charge: Charge) -> None:
    label = charge.description
    charge.ends_on = find_date(ends[1] or ends[2]) if (ends := _ENDS.search(label)) else None
    charge.until_rebasing = bool(_OPEN_ENDED.search(label))
    if charge.rate_class and not (charge.ends_on or charge.until_rebasing) and (ends or _SAYS_IT_ENDS.search(label)):
        charge.label_doubt = charge.label_doubt or (
            unclear(ends[1] or ends[2], "its end date") if ends else "its end date cannot be read"
        )
    charge.conditions = conditions_of(label, charge.key) if charge.rate_class else ()


def conditions_of(label: str, key: str) -> tuple[str, ...]:
    conditions = [name for name, pattern in _CONDITIONS if pattern.search(label)]
    implied = _PAYERS_BY_TOPIC.get(rider_topic(label) or "") if key == "rider" else None
    if implied and implied not in conditions:
        conditions.insert(0, implied)
    if criteria := _CRITERIA.search(label):
        conditions.append(f"criteria {criteria[1].lower()}")
    if area := _AREA.search(label):
        conditions.append(f"{'outside' if area[1] else 'within'} {area[2]}")
    return tuple(conditions)


def name_of(charge: Charge) -> str:
    """A name that two printings of one charge share, though one says "At Meter" and the other "at meter"."""
    if charge.key in _ONE_PER_CLASS:
        return " ".join([charge.key, *charge.conditions])
    if charge.key == "loss_factor":
        words = " ".join(_LOSS_FACTOR.findall(charge.description)).lower()
        words = words or charge.description.lower()  # listed by class
        return f"loss_factor {words.replace('less', '<').replace('greater', '>')}"
    words = _BOILERPLATE.sub("", charge.description).lower()
    if charge.key == "rider":
        return f"rider {words} {'fixed' if charge.unit == '$' else 'volumetric'} {charge.ends_on or ''}".strip()
    return f"{charge.key} {words}"
