"""What energy costs under each price plan."""

from decimal import Decimal
from typing import NamedTuple

from ...model.errors import RatecheckError
from ..engine.terms import given
from .customer import Customer, References
from .month import tiers

_PERIODS = {
    "tou": {"tou_off_peak": "Off-peak", "tou_mid_peak": "Mid-peak", "tou_on_peak": "On-peak"},
    "ulo": {
        "ulo_overnight": "Ultra-low overnight",
        "ulo_off_peak": "Weekend off-peak",
        "ulo_mid_peak": "Mid-peak",
        "ulo_on_peak": "On-peak",
    },
}
_SUMMER = range(5, 11)


class Block(NamedTuple):
    """Some of the month's kWh, at one price."""

    name: str
    kwh: Decimal
    price: Decimal
    source: str


def energy_blocks(kwh: Decimal, customer: Customer, residential: bool, references: References) -> list[Block]:
    if customer.price is not None:
        return [Block("Energy, with the global adjustment", kwh, customer.price, "--price")]
    if customer.plan == "tiered":
        season = "summer" if customer.day.month in _SUMMER else "winter"
        threshold, _ = references.get(f"threshold_{season if residential else 'non_residential'}")
        lower, upper = (tier.evaluate({}).value for tier in tiers(given(kwh), given(threshold)))
        return [
            Block("Tier 1", lower, *references.get("tier_1")),
            Block("Tier 2", upper, *references.get("tier_2")),
        ]
    periods = _PERIODS[customer.plan]
    prices = {period: references.get(period) for period in periods}
    shares = {period: references.get(f"{period}_share")[0] for period in periods}
    if sum(shares.values()) != 1:
        raise RatecheckError(
            f"{', '.join(f'{period}_share' for period in periods)} add up to {sum(shares.values())}, not 1"
        )
    return [Block(name, kwh * shares[period], *prices[period]) for period, name in periods.items()]
