"""What goes into pricing a bill, and what comes out."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from ...model.errors import RatecheckError
from ...model.figure import show
from ..parameters import Parameters

PLANS = ("tou", "tiered", "ulo", "non-rpp")
TARIFF_RATES = ("service_charge", "distribution_volumetric", "network", "connection")
"""The tariff's rates that a user may supply, beside the parameters."""

_MOST_QUANTITY = Decimal(10) ** 10
_MOST_LOSS_FACTOR = Decimal("1.25")
_MOST_PRICE = Decimal(2)


class TariffLine(NamedTuple):
    description: str
    key: str
    unit: str | None
    rate: Decimal | None
    source: str
    conditions: tuple[str, ...] = ()
    per_30_days: bool = False
    doubt: str | None = None
    disputed: str | None = None
    """What a check said against this rate."""
    footnote: str | None = None
    credit: Decimal | None = None


@dataclass(frozen=True, slots=True)
class Customer:
    """One month of one customer."""

    kwh: Decimal
    day: date
    kw: Decimal | None = None
    kva: Decimal | None = None
    plan: str = "tou"
    price: Decimal | None = None
    """In $/kWh with the global adjustment, for a customer outside the Regulated Price Plan."""
    conditions: tuple[str, ...] = ()
    connections: int = 1
    days: int = 30
    loss_factor: Decimal | None = None
    protected: bool = False
    """Eligible for distribution rate protection."""
    rebate: bool | None = None
    """None leaves it to the customer's size."""
    accept_doubtful: bool = False

    def __post_init__(self) -> None:
        ranges = (
            ("--kwh", self.kwh, 0, _MOST_QUANTITY),
            ("--kw", self.kw, 0, _MOST_QUANTITY),
            ("--kva", self.kva, 0, _MOST_QUANTITY),
            ("--price, in $/kWh,", self.price, 0, _MOST_PRICE),
            ("--loss-factor", self.loss_factor, 1, _MOST_LOSS_FACTOR),
            ("--connections", self.connections, 1, _MOST_QUANTITY),
            ("--days", self.days, 1, 31),
        )
        for option, value, least, most in ranges:
            if value is not None and not least <= value <= most:
                raise RatecheckError(f"{option} must be from {least} to {most:,}, not {value}")
        if self.plan not in PLANS:
            raise RatecheckError(f"there is no plan {self.plan!r}. Use one of {', '.join(PLANS)}")
        if self.plan == "non-rpp" and self.price is None:
            raise RatecheckError("a non-RPP bill needs --price: the $/kWh paid for energy, with the global adjustment")
        if self.plan != "non-rpp" and self.price is not None:
            raise RatecheckError(f"--price is for --plan non-rpp; the {self.plan} plan has the OEB's prices")


class Item(NamedTuple):
    """A row of a priced bill."""

    section: str
    kind: str
    """`charge`, `subtotal` or `total`."""
    description: str
    volume: Decimal | None
    unit: str | None
    rate: Decimal | None
    amount: Decimal
    source: str | None = None
    note: str | None = None


@dataclass(slots=True)
class References:
    """The parameters of one day, under any that the user gave for this bill alone."""

    parameters: Parameters
    day: date
    given: Mapping[str, Decimal]
    unconfirmed: list[str] = field(default_factory=list)
    """The names of those that were used though no source confirms them."""

    def get(self, name: str) -> tuple[Decimal, str]:
        """A value and its source."""
        if name in self.given:
            return self.given[name], "--set"
        found = self.parameters.on(name, self.day)
        if found is None:
            last = self.parameters.last_before(name, self.day)
            known = f" (it was {show(last.value)} until {last.end})" if last else ""
            raise RatecheckError(
                f"`{name}` is not known for {self.day}{known}. Give it with --set {name}=VALUE, "
                "or in a file in the folder that --parameters or RATECHECK_PARAMETERS names"
            )
        if not found.confirmed and name not in self.unconfirmed:
            self.unconfirmed.append(name)
        return found.value, found.source
