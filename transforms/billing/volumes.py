"""The volume that each line of a bill should be charged on."""

from dataclasses import dataclass, field
from decimal import Decimal

from ...model.bill import Bill, BillLine, Side, plan_of
from ...model.figure import Figure, round_half_up
from ..engine.terms import (
    ZERO,
    Function,
    Span,
    Term,
    exact,
    given,
    missing,
    most,
    shown,
    total,
    value_of,
)
from .month import FIXED, WITH_LOSSES, Month, Rounding, basis_of, tiers

_POWER_FACTOR = Decimal("0.9")


def _is_number(figure: Figure | None) -> bool:
    """A printed 0 may be a small volume rounded; a dash is none."""
    return figure is not None and any(map(str.isdigit, figure.text))


def _likeliest(printed: Span, likely: Span) -> Span:
    """A period's kWh are most likely a whole percentage of the month's, if that prints the same."""
    return printed._replace(value=likely.value) if printed.low <= likely.value <= printed.high else printed


def is_fixed(line: BillLine, side: Side) -> bool:
    volume = line.sides[side].volume
    if basis_of(line.key) in FIXED or line.unit == "$" or line.label.lower().startswith("service charge"):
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
    month: Month = field(init=False)

    def __post_init__(self) -> None:
        bill = self.bill
        kwh, kw, kva = exact(bill.kwh, "consumption"), exact(bill.kw, "demand in kW"), exact(bill.kva, "demand in kVA")
        self.month = Month(kwh, self.factor, kw, kva, Rounding.MODEL if bill.rounds_lines else Rounding.EITHER)

    def of(self, line: BillLine, tariff_unit: str | None) -> Term | None:
        """None where the volume is the bill's own input: a count of connections, a share of the hours."""
        if is_fixed(line, self.side) or line.key in ("other", "credit"):
            return None
        if line.key == "energy":
            return self._energy(line)
        if line.key == "line_losses":
            return self._losses(line)
        unit = tariff_unit or printed_unit(self.bill, line, self.side)
        usual = self.month.volume(line.key, None if unit in ("$", "$/cust.") else unit)
        return self._demand(line, usual) if usual in (self.month.kw, self.month.kva) else usual

    def _demand(self, line: BillLine, usual: Term) -> Term:
        """Some distributors bill the kVA that a 90% power factor gives, or adjust transmission demand for losses."""
        kw, kva = self.month.kw, self.month.kva
        others = [kw if usual is kva else kva, kw / _POWER_FACTOR]
        others += [kw * self.factor] if basis_of(line.key) in WITH_LOSSES else []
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
        return total(price * self.block(line) for price, line in zip(prices, lines, strict=True)) / self.month.kwh

    def _energy_lines(self, key: str = "energy") -> list[BillLine]:
        """A line of losses that charges nothing leaves them to the energy lines."""
        priced = [(line, line.sides[self.side]) for line in self.bill.lines if line.key == key]
        if key == "line_losses":
            return [line for line, each in priced if _is_number(each.volume) and each.rate and each.rate.value]
        return [line for line, each in priced if each.volume]

    def _energy(self, line: BillLine) -> Term | None:
        """The last block of energy is what the others leave."""
        lines = self._energy_lines()
        unread = any(other.sides[self.side].unread for other in self.bill.lines)
        blank = any(
            other.key == "energy" and other.is_charged(self.side) and other not in lines for other in self.bill.lines
        )
        whole = self._priced_kwh
        if self.bill.first_tier and len(lines) == 2:
            return tiers(whole, exact(self.bill.first_tier, "first tier"))[line is not lines[0]]
        if not lines or line is not lines[-1] or unread or blank:
            return None
        blocks = [self.block(other) for other in lines[:-1]]
        return most(whole - total(blocks), ZERO) if blocks else whole

    def _prices_losses(self, line: BillLine) -> bool:
        """By its label; or, under one that is not known, by a volume of just the kWh that are lost."""
        volume = line.sides[self.side].volume
        if line.key != "other" or volume is None or not volume.value:
            return line.key == "line_losses"
        lost = value_of(self.month.adjusted - self.month.kwh)
        return lost is not None and abs(lost - volume.value) <= volume.slack

    def block(self, line: BillLine) -> Term:
        """A tier's threshold is a round number; a share of the hours may hide digits."""
        volume = line.sides[self.side].volume
        is_round = volume is not None and len(self._energy_lines()) == 2 and not volume.value % 50
        printed = (exact if is_round else shown)(volume, f"volume of {line.label}")
        if is_round or not (volume and self.bill.kwh and self.bill.kwh.value and plan_of(line.label) in ("tou", "ulo")):
            return printed
        kwh = value_of(self._priced_kwh) or self.bill.kwh.value
        return Function("{}", _likeliest, printed, given(kwh * round_half_up(volume.value / kwh, 2)))

    @property
    def _priced_kwh(self) -> Term:
        """Losses are in the energy lines, unless they have their own."""
        apart = any(self._prices_losses(other) and other.is_charged(self.side) for other in self.bill.lines)
        return self.month.kwh if apart or self._energy_lines("line_losses") else self.month.adjusted

    def _losses(self, line: BillLine) -> Term:
        losses, energy = self._energy_lines("line_losses"), self._energy_lines()
        if len(losses) != sum(other.key == "line_losses" for other in self.bill.lines):
            return missing("the bill's other lines of losses")
        if len(losses) == 1:
            return self.month.kwh * (self.factor - 1)
        if len(losses) != len(energy) or line not in losses:
            return missing("the energy line that these losses belong to")
        return self.block(energy[losses.index(line)]) * (self.factor - 1)
