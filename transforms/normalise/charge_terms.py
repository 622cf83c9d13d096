"""What a charge's label says of it: when it ends, who pays it, and which charge it is."""

import re
from decimal import Decimal

from ...model.conditions import naming
from ...model.dates import DATE, find_date, unclear
from ...model.tariff import Charge
from .payers import conditions_of

_UNTIL = r"(?:until|through|expir(?:es|ing|y)|ends?|ending|effective to|sunset date)"
_ENDS = re.compile(rf"{_UNTIL}(?: on| and including)?:? ?({DATE})|{DATE} (?:to|-) ({DATE})", re.I)
_SAYS_IT_ENDS = re.compile(r"\b(?:until|expires|sunset date)\b", re.I)
_OPEN_ENDED = re.compile(r"until\b.{0,50}\b(?:next|rebasing|further notice|cost of service)", re.I)
_RURAL_CREDIT = re.compile(
    r"(?=.*\b(?:RRRP|rate protection)\b)[^$]*\b(?:reduced|credit)\b[^$]*\$ ?(\d+\.\d\d)[^$]*", re.I
)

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
    # Any other footnote is for some customers only, or says too little to be applied, and is named beside a bill.
    credit = _RURAL_CREDIT.fullmatch(charge.note or "") if charge.key == "service_charge" else None
    charge.credit = Decimal(credit[1]) if credit and "seasonal" not in charge.conditions else None


def name_of(charge: Charge) -> str:
    """A name that two printings of one charge share, though one says "At Meter" and the other "at meter"."""
    if charge.key in _ONE_PER_CLASS:
        return " ".join([charge.key, *naming(charge.conditions)])
    if charge.key == "loss_factor":
        words = " ".join(_LOSS_FACTOR.findall(charge.description)).lower()
        words = words or charge.description.lower()  # listed by class
        return f"loss_factor {words.replace('less', '<').replace('greater', '>')}"
    words = _BOILERPLATE.sub("", charge.description).lower()
    if charge.key == "rider":
        return f"rider {words} {'fixed' if charge.unit == '$' else 'volumetric'} {charge.ends_on or ''}".strip()
    return f"{charge.key} {words}"
