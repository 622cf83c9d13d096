"""The volume that each line of a bill should be charged on."""

import struct
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import ROUND_CEILING, Decimal

from ..model.bill import Bill, BillLine, Side
from ..model.figure import Figure, last_place, round_half_up
from .terms import ZERO, Term, either, exact, given, least, missing, most, rising, shown, total, value_of

LOSS_ADJUSTED = ("wholesale_market", "capacity_recovery", "rural_protection", "regulatory", "special_purpose")
TRANSMISSION = ("network", "connection", "transmission")
_FIXED = ("service_charge", "smart_meter", "smart_metering_entity", "standard_supply")
_FACTOR_STEP = last_place(4)


def single_precision(value: Decimal) -> Decimal:
    return Decimal(struct.unpack("f", struct.pack("f", float(value)))[0])


def adjusted_kwh(kwh: Term, factor: Term, rounds_up: bool) -> Term:
    """The OEB's model holds the loss factor in single precision and rounds up: 800 x 1.0375 gives 831, not 830.

    A copy of the model in ordinary arithmetic gives 830, which is no mistake.
    """
    if not rounds_up:
        return (kwh * factor).named("loss-adjusted kWh")
    single = rising(
        "round up({} × {})",
        lambda kwh, factor: (kwh * single_precision(factor)).to_integral_value(ROUND_CEILING),
        kwh,
        factor,
    )
    plain = rising(
        "round up({} × {})", lambda kwh, factor: (kwh * factor).to_integral_value(ROUND_CEILING), kwh, factor
    )
    return (single if value_of(single) == value_of(plain) else either(single, plain)).named("loss-adjusted kWh")


def is_fixed(line: BillLine, side: Side) -> bool:
    volume = line.sides[side].volume
    if line.key in _FIXED or line.unit == "$" or line.label.lower().startswith("service charge"):
        return True
    return line.unit is None and line.key in ("rider", "other") and (volume is None or volume.value == 1)


def implied_loss_factors(bill: Bill, side: Side) -> list[Decimal]:
    """The four-decimal factors that would give most of the adjusted volumes that a bill prints, the likeliest first."""
    if not bill.kwh or bill.kwh.value <= 0:
        return []
    kwh = bill.kwh.value
    priced = [line.sides[side] for line in bill.lines if line.key in LOSS_ADJUSTED + TRANSMISSION]
    volumes = [
        pricing.volume
        for pricing in priced
        if pricing.volume and pricing.rate and pricing.rate.value and kwh < pricing.volume.value < kwh * Decimal("1.25")
    ]
    if not volumes:
        return []
    volume = max(volumes, key=lambda one: sum(other.printed == one.printed for other in volumes))
    low, high = (
        (volume.value - 1, volume.value)
        if bill.rounds_lines
        else (volume.value - volume.slack, volume.value + volume.slack)
    )
    first = round_half_up(low / kwh, 4)
    steps = (first + step * _FACTOR_STEP for step in range(min(int((high - low) / kwh / _FACTOR_STEP) + 2, 2500)))
    factors = [factor for factor in steps if low <= kwh * factor <= high]

    def reproduced(factor: Decimal) -> int:
        """The charges printed to the cent narrow the choice."""
        lines = [pricing for pricing in priced if pricing.volume in volumes]
        return sum(
            round_half_up(kwh * factor * pricing.rate.value, 2) == pricing.charge.printed
            for pricing in lines
            if pricing.rate and pricing.charge
        )

    return sorted(factors, key=lambda factor: (-reproduced(factor), abs(kwh * factor - volume.value)))


@dataclass(slots=True)
class Volumes:
    """One side of one bill."""

    bill: Bill
    side: Side
    factor: Term

    @property
    def kwh(self) -> Term:
        return exact(self.bill.kwh, "consumption")

    @property
    def adjusted(self) -> Term:
        return adjusted_kwh(self.kwh, self.factor, self.bill.rounds_lines)

    def of(self, line: BillLine) -> Term | None:
        """None where the volume is the bill's own input: a count of connections, a share of the hours."""
        if is_fixed(line, self.side):
            return None
        if line.key == "energy":
            return self._energy(line)
        if line.key == "line_losses":
            return self._losses(line)
        if line.key in LOSS_ADJUSTED:
            return self.adjusted
        by_energy = self.adjusted if line.key in TRANSMISSION else self.kwh
        if line.key == "debt_retirement":
            return by_energy
        by_demand = exact(self.bill.kw, "demand in kW")
        unit = line.unit or next(
            (quoted.unit for quoted in self.bill.quoted if quoted.key == line.key and quoted.unit != "$"), None
        )
        printed = line.sides[self.side].volume
        if unit is None and printed and self.bill.kw and self.bill.kwh:
            unit = (
                "$/kW"
                if abs(printed.value - self.bill.kw.value) < abs(printed.value - self.bill.kwh.value)
                else "$/kWh"
            )
        if line.key == "other":
            return None
        return by_demand if unit in ("$/kW", "$/kVA") else by_energy

    def _energy_lines(self, key: str = "energy") -> list[BillLine]:
        return [line for line in self.bill.lines if line.key == key and line.sides[self.side].volume]

    def _energy(self, line: BillLine) -> Term | None:
        """The last block of energy is what the others leave. Losses are in it, unless they have their own lines."""
        lines = self._energy_lines()
        whole = self.kwh if self._energy_lines("line_losses") else self.adjusted
        if self.bill.first_tier and len(lines) == 2:
            tier = exact(self.bill.first_tier, "first tier")
            return least(tier, whole) if line is lines[0] else most(whole - tier, ZERO)
        if not lines or line is not lines[-1]:
            return None
        blocks = [self.block(other) for other in lines[:-1]]
        return most(whole - total(blocks), ZERO) if blocks else whole

    def block(self, line: BillLine) -> Term:
        """A tier's threshold is a round number; a share of the hours may hide digits."""
        volume = line.sides[self.side].volume
        is_round = volume is not None and len(self._energy_lines()) == 2 and not volume.value % 50
        return (exact if is_round else shown)(volume, f"volume of {line.label}")

    def _losses(self, line: BillLine) -> Term:
        losses, energy = self._energy_lines("line_losses"), self._energy_lines()
        if len(losses) == 1:
            return self.kwh * (self.factor - 1)
        if len(losses) != len(energy) or line not in losses:
            return missing("the energy line that these losses belong to")
        return self.block(energy[losses.index(line)]) * (self.factor - 1)


def loss_factor_term(
    bill: Bill, side: Side, others: list[Bill], listed: Iterator[Figure]
) -> tuple[Term, Decimal | None]:
    """The loss factor of one side of a bill, and its value if it is implied rather than stated.

    A small bill fits many factors. The tariff's are tried first, then those that the document's other bills settle.
    """
    if side in bill.loss_factors:
        return exact(bill.loss_factors[side], "loss factor"), None
    fitting = implied_loss_factors(bill, side)
    if not fitting:
        return missing("the loss factor"), None
    settled = [
        factors[0] for other in others if side in other.sides and len(factors := implied_loss_factors(other, side)) == 1
    ]
    known = next((factor for factor in [*(figure.value for figure in listed), *settled] if factor in fitting), None)
    name = "loss factor implied by the bill's volumes"
    if known is not None:
        return given(known, name), known
    return either(given(fitting[0]), given(min(fitting)), given(max(fitting))).named(name), fitting[0]
