"""The loss factor of a bill: the one that it states, or the one that its volumes imply."""

from collections import Counter
from decimal import Decimal

from ...model.bill import Bill, Pricing, Side
from ...model.figure import Figure, last_place, round_half_up
from ..engine.terms import Term, either, exact, given, missing
from .month import WITH_LOSSES, basis_of

_STEP = last_place(4)
_MOST_FACTOR = Decimal("1.25")
_MOST_STEPS = 2500


def loss_factor_term(bill: Bill, side: Side, others: list[Bill], listed: list[Decimal]) -> tuple[Term, Decimal | None]:
    """The loss factor of one side of a bill, and its value if it is implied rather than stated.

    A small bill fits many factors. The tariff's are tried first, then those that the document's other bills settle.
    """
    if side in bill.loss_factors:
        return exact(bill.loss_factors[side], "loss factor"), None
    settled = [found[0] for other in others if side in other.sides and len(found := _implied(other, side, listed)) == 1]
    fitting = _implied(bill, side, listed + settled)
    if not fitting:
        return missing("the loss factor"), None
    name = "loss factor implied by the bill's volumes"
    if known := next((factor for factor in listed + settled if factor in fitting), None):
        return given(known, name), known
    return either(given(fitting[0]), given(min(fitting)), given(max(fitting))).named(name), fitting[0]


def _implied(bill: Bill, side: Side, known: list[Decimal]) -> list[Decimal]:
    """The four-decimal factors that would give most of the adjusted volumes that a bill prints, the likeliest first."""
    kwh = bill.kwh.value if bill.kwh else Decimal(0)
    priced = [line.sides[side] for line in bill.lines if basis_of(line.key) in WITH_LOSSES]
    priced = [pricing for pricing in priced if pricing.rate and pricing.rate.value]
    volumes = [each.volume for each in priced if each.volume and kwh < each.volume.value < kwh * _MOST_FACTOR]
    if not volumes:
        return []
    votes = Counter([volume.printed for volume in volumes] + [_energy_volume(bill, side)])

    def support(volume: Figure) -> tuple[int, bool]:
        low, high = _stands_for(volume, bill)
        return votes[volume.printed], any(low <= kwh * factor <= high for factor in known)

    volume = max(volumes, key=support)
    low, high = _stands_for(volume, bill)
    first, count = round_half_up(low / kwh, 4), min(int((high - low) / kwh / _STEP) + 2, _MOST_STEPS)
    factors = [factor for step in range(count) if low <= kwh * (factor := first + step * _STEP) <= high]
    adjusted = [pricing for pricing in priced if pricing.volume in volumes]
    return sorted(factors, key=lambda factor: (-_reproduced(adjusted, kwh * factor), abs(kwh * factor - volume.value)))


def _energy_volume(bill: Bill, side: Side) -> Decimal:
    volumes = (line.sides[side].volume for line in bill.lines if line.key in ("energy", "line_losses"))
    return sum((volume.printed for volume in volumes if volume), Decimal(0))


def _stands_for(volume: Figure, bill: Bill) -> tuple[Decimal, Decimal]:
    if bill.rounds_lines:
        return volume.value - 1, volume.value
    return volume.value - volume.slack, volume.value + volume.slack


def _reproduced(lines: list[Pricing], kwh: Decimal) -> int:
    """The charges printed to the cent narrow the choice."""
    return sum(
        round_half_up(kwh * line.rate.value, 2) == line.charge.printed for line in lines if line.rate and line.charge
    )
