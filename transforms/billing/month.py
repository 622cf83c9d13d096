"""The one billing engine: what each charge is billed on, and where a bill rounds."""

import struct
from dataclasses import dataclass, field
from decimal import ROUND_CEILING, Decimal
from enum import Enum, auto

from ...model.figure import round_half_up
from ..engine.terms import ZERO, Term, either, given, is_whole, least, missing, most, rising, rounded_product, value_of


class Basis(Enum):
    CONNECTIONS = auto()
    ACCOUNT = auto()
    """Once, however many connections the customer has."""
    METERED = auto()
    ADJUSTED = auto()
    """The kWh with their losses."""
    ADJUSTED_OR_DEMAND = auto()
    ITS_UNIT = auto()
    """Connections, metered kWh or demand, as its rate's unit says."""


BILLED_ON: dict[str, Basis] = {
    "service_charge": Basis.CONNECTIONS,
    "smart_meter": Basis.CONNECTIONS,
    "smart_metering_entity": Basis.CONNECTIONS,
    "standard_supply": Basis.ACCOUNT,
    "debt_retirement": Basis.METERED,
    "wholesale_market": Basis.ADJUSTED,
    "capacity_recovery": Basis.ADJUSTED,
    "rural_protection": Basis.ADJUSTED,
    "regulatory": Basis.ADJUSTED,
    "special_purpose": Basis.ADJUSTED,
    "network": Basis.ADJUSTED_OR_DEMAND,
    "connection": Basis.ADJUSTED_OR_DEMAND,
    "transmission": Basis.ADJUSTED_OR_DEMAND,
}
FIXED = (Basis.CONNECTIONS, Basis.ACCOUNT)
WITH_LOSSES = (Basis.ADJUSTED, Basis.ADJUSTED_OR_DEMAND)


def basis_of(key: str) -> Basis:
    return BILLED_ON.get(key, Basis.ITS_UNIT)


class Rounding(Enum):
    MODEL = auto()
    """The OEB's 2009 and 2010 models round adjusted kWh up, and each line to the cent."""
    EITHER = auto()
    """A filer's own table may round each line, or only its display."""
    NONE = auto()
    """The OEB's bill calculator rounds only a section's sum."""


def single_precision(value: Decimal) -> Decimal:
    return Decimal(struct.unpack("f", struct.pack("f", float(value)))[0])


@dataclass(slots=True)
class Month:
    """One customer's month. Each quantity is a term, so that a bill can be worked again with a figure put right."""

    kwh: Term
    loss_factor: Term
    kw: Term
    kva: Term
    rounding: Rounding = Rounding.NONE
    connections: Term = field(default_factory=lambda: given(Decimal(1)))
    stated_adjusted: Term | None = None
    """The adjusted kWh, where a table prints them and goes on from there."""

    @classmethod
    def of(
        cls, kwh: Decimal | None, loss_factor: Decimal | None, kw: Decimal | None, kva: Decimal | None = None,
        connections: Decimal | int = 1,
    ) -> "Month":  # fmt: skip
        quantities = (missing("a quantity") if each is None else given(each) for each in (kwh, loss_factor, kw, kva))
        metered, factor, demand, apparent = quantities
        return cls(metered, factor, demand, apparent, connections=given(Decimal(connections)))

    @property
    def adjusted(self) -> Term:
        """The OEB's model holds the loss factor in single precision and rounds up: 800 x 1.0375 gives 831, not 830.

        A copy of the model in ordinary arithmetic gives 830, which is no mistake.
        """
        if self.stated_adjusted:
            return self.stated_adjusted
        if self.rounding is not Rounding.MODEL:
            return (self.kwh * self.loss_factor).named("loss-adjusted kWh")
        wording, parts = "round up({} × {})", (self.kwh, self.loss_factor)
        single = rising(wording, lambda kwh, factor: _up(kwh * single_precision(factor)), *parts)
        plain = rising(wording, lambda kwh, factor: _up(kwh * factor), *parts)
        return (single if value_of(single) == value_of(plain) else either(single, plain)).named("loss-adjusted kWh")

    def volume(self, key: str, unit: str | None) -> Term:
        """What a charge is billed on. Its rate's unit settles what its kind leaves open."""
        basis = basis_of(key)
        if unit == "$/cust." or basis is Basis.ACCOUNT:
            return given(Decimal(1))
        if unit == "$" or basis is Basis.CONNECTIONS:
            return self.connections
        if unit in ("$/kW", "$/kVA") and basis in (Basis.ADJUSTED_OR_DEMAND, Basis.ITS_UNIT):
            return self.kw if unit == "$/kW" else self.kva
        return self.adjusted if basis in WITH_LOSSES else self.kwh

    def to_the_cent(self, amount: Term) -> Term:
        """A line's amount, as the next sum takes it."""
        if self.rounding is Rounding.MODEL:
            return rounded_product(amount, 2)
        may_round = self.rounding is Rounding.EITHER and not is_whole(amount, 2)
        return either(amount, rounded_product(amount, 2)) if may_round else amount

    def effect(self, key: str, unit: str | None, excess: Decimal) -> Decimal | None:
        """What so much more on a rate adds to the month, if its volume is known."""
        volume = value_of(self.volume(key, unit)) if unit in ("$", "$/kWh", "$/kW", "$/kVA") else None
        return round_half_up(excess * volume, 2) if volume else None


def tiers(kwh: Term, threshold: Term) -> tuple[Term, Term]:
    """The kWh at the lower price, and the rest."""
    return least(threshold, kwh), most(kwh - threshold, ZERO)


def _up(kwh: Decimal) -> Decimal:
    return kwh.to_integral_value(ROUND_CEILING)
