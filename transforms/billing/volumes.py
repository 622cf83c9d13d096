"""The volume that each line of a bill should be charged on."""

import struct
from dataclasses import dataclass
from decimal import ROUND_CEILING, Decimal

from ...model.bill import Bill, BillLine, Side, plan_of
from ...model.figure import Figure, round_half_up
from ..engine.terms import (
    ZERO,
    Function,
    Span,
    Term,
    either,
    exact,
    given,
    least,
    missing,
    most,
    rising,
    shown,
    total,
    value_of,
)

LOSS_ADJUSTED = ("wholesale_market", "capacity_recovery", "rural_protection", "regulatory", "special_purpose")
TRANSMISSION = ("network", "connection", "transmission")
_FIXED = ("service_charge", "smart_meter", "smart_metering_entity", "standard_supply")
_POWER_FACTOR = Decimal("0.9")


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


def _is_number(figure: Figure | None) -> bool:
    """A printed 0 may be a small volume rounded; a dash is none."""
    return figure is not None and any(map(str.isdigit, figure.text))


def _likeliest(printed: Span, likely: Span) -> Span:
    """A period's kWh are most likely a whole percentage of the month's, if that prints the same."""
    return printed._replace(value=likely.value) if printed.low <= likely.value <= printed.high else printed


def is_fixed(line: BillLine, side: Side) -> bool:
    volume = line.sides[side].volume
    if line.key in _FIXED or line.unit == "$" or line.label.lower().startswith("service charge"):
        return True
    return line.unit is None and line.key in ("rider", "other") and (volume is None or volume.value == 1)


def printed_unit(bill: Bill, line: BillLine, side: Side) -> str | None:
    """The unit that a bill gives for a line's rate, or else the one that its volume is nearest to."""
    quoted = (other.unit for other in bill.quoted if other.key == line.key and other.unit != "$")
    unit, volume, demand = line.unit or next(quoted, None), line.sides[side].volume, bill.kw or bill.kva
    if unit or not (volume and bill.kwh):
        return unit
    if demand is None:  # A demand that the bill does not state is still no kWh: a month has hundreds of hours.
        return "$/kW" if 0 < volume.value * 50 < bill.kwh.value else "$/kWh"
    if abs(volume.value - demand.value) >= abs(volume.value - bill.kwh.value):
        return "$/kWh"
    return "$/kW" if bill.kw else "$/kVA"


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

    def of(self, line: BillLine, tariff_unit: str | None) -> Term | None:
        """None where the volume is the bill's own input: a count of connections, a share of the hours."""
        if is_fixed(line, self.side) or line.key in ("other", "credit"):
            return None
        if line.key == "energy":
            return self._energy(line)
        if line.key == "line_losses":
            return self._losses(line)
        if line.key in LOSS_ADJUSTED:
            return self.adjusted
        unit = tariff_unit or printed_unit(self.bill, line, self.side)
        if unit in ("$/kW", "$/kVA") and line.key != "debt_retirement":
            return self._demand(line, unit)
        return self.adjusted if line.key in TRANSMISSION else self.kwh

    def _demand(self, line: BillLine, unit: str) -> Term:
        """Some distributors bill the kVA that a 90% power factor gives, or adjust transmission demand for losses."""
        kw, kva = exact(self.bill.kw, "demand in kW"), exact(self.bill.kva, "demand in kVA")
        usual, others = (kva, [kw]) if unit == "$/kVA" else (kw, [kva])
        others += [kw / _POWER_FACTOR] + ([kw * self.factor] if line.key in TRANSMISSION else [])
        printed = line.sides[self.side].volume
        fitting = (
            term
            for term in (usual, *others)
            if printed and (value := value_of(term)) and round_half_up(value, printed.places) == printed.printed
        )
        return next(fitting, usual)

    def average_price(self) -> Term | None:
        """What one line for all losses is priced at."""
        lines = self.bill.periods or self._energy_lines()
        if len(self._energy_lines("line_losses")) != 1 or not lines:
            return None
        prices = [exact(line.sides[self.side].rate, f"{self.side} rate of {line.label}") for line in lines]
        if len(lines) == 1:
            return prices[0] if self.bill.plan not in ("wholesale", "retailer") else None
        return total(price * self.block(line) for price, line in zip(prices, lines, strict=True)) / self.kwh

    def _energy_lines(self, key: str = "energy") -> list[BillLine]:
        """A line of losses that charges nothing leaves them to the energy lines."""
        priced = [(line, line.sides[self.side]) for line in self.bill.lines if line.key == key]
        if key == "line_losses":
            return [line for line, each in priced if _is_number(each.volume) and each.rate and each.rate.value]
        return [line for line, each in priced if each.volume]

    def _energy(self, line: BillLine) -> Term | None:
        """The last block of energy is what the others leave. Losses are in it, unless they have their own lines."""
        lines = self._energy_lines()
        unread = any(other.sides[self.side].unread for other in self.bill.lines)
        blank = any(
            other.key == "energy" and other.is_charged(self.side) and other not in lines for other in self.bill.lines
        )
        apart = any(other.key == "line_losses" and other.is_charged(self.side) for other in self.bill.lines)
        whole = self.kwh if apart or self._energy_lines("line_losses") else self.adjusted
        if self.bill.first_tier and len(lines) == 2:
            tier = exact(self.bill.first_tier, "first tier")
            return least(tier, whole) if line is lines[0] else most(whole - tier, ZERO)
        if not lines or line is not lines[-1] or unread or blank:
            return None
        blocks = [self.block(other) for other in lines[:-1]]
        return most(whole - total(blocks), ZERO) if blocks else whole

    def block(self, line: BillLine) -> Term:
        """A tier's threshold is a round number; a share of the hours may hide digits."""
        volume = line.sides[self.side].volume
        is_round = volume is not None and len(self._energy_lines()) == 2 and not volume.value % 50
        printed = (exact if is_round else shown)(volume, f"volume of {line.label}")
        if is_round or not (volume and self.bill.kwh and self.bill.kwh.value and plan_of(line.label) in ("tou", "ulo")):
            return printed
        whole_percent = self.kwh * round_half_up(volume.value / self.bill.kwh.value, 2)
        return Function("{}", _likeliest, printed, given(value_of(whole_percent) or ZERO))

    def _losses(self, line: BillLine) -> Term:
        losses, energy = self._energy_lines("line_losses"), self._energy_lines()
        if len(losses) != sum(other.key == "line_losses" for other in self.bill.lines):
            return missing("the bill's other lines of losses")
        if len(losses) == 1:
            return self.kwh * (self.factor - 1)
        if len(losses) != len(energy) or line not in losses:
            return missing("the energy line that these losses belong to")
        return self.block(energy[losses.index(line)]) * (self.factor - 1)
