"""A bill leaves out no rider that its customer must pay."""

from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal

from ....model.bill import BillLine, Side
from ....model.charges import rider_topic, tariff_places
from ....model.comparison import Comparison
from ....model.figure import Source, round_half_up, show
from ....model.tariff import Charge
from ...billing.matching import RIDER_KEYS, Matching, added, rate_of
from ...billing.month import Month
from ...billing.volumes import is_fixed
from ...engine.rules import define, state
from ...engine.terms import value_of

RIDERS = define(
    "bill.riders",
    "warning",
    "A bill has every rider that applies",
    "No rider that the sample customer must pay is left out.",
)


def check_bill_riders(matching: Matching, effective_on: date | None) -> Iterator[Comparison]:
    bill, side = matching.bill, matching.side
    unread = any(line.sides[side].unread or _has_lost_its_rate(line, side) for line in bill.lines)
    if not matching.tariff or unread or any(match.charges is None for match in matching.matches):
        return
    omitted = [charge for charge in matching.unused if _is_owed(charge, matching, effective_on)]
    filed, item = f"{len(omitted) or 'none'} left out", f"riders in the {side} bill"
    source, message = (_place(omitted[0], matching), _message(omitted, side)) if omitted else (bill.source, "")
    comparison = state(RIDERS, bill.rate_class, item, source, filed, "none left out", message)
    if omitted:
        comparison.sought_in = (bill.lines[0].source,)
        # A line at the same rate may be another printing of it.
        rates = {added([charge]) for charge in omitted}
        alike = (charge.rate for charge in (*omitted, *matching.tariff) if added([charge]) in rates)
        comparison.rests_on = tuple(dict.fromkeys(filter(None, alike)))
        _add_working(comparison, omitted, matching)
    yield comparison


def _has_lost_its_rate(line: BillLine, side: Side) -> bool:
    return line.key in (*RIDER_KEYS, "low_voltage") and line.is_charged(side) and rate_of(line, side) is None


def _is_owed(charge: Charge, matching: Matching, effective_on: date | None) -> bool:
    """A current bill is that of the day before the new rates, when some of last year's riders have ended."""
    day = effective_on and effective_on - timedelta(days=matching.side == "current")
    if charge.key not in (*RIDER_KEYS, "low_voltage") or (day and charge.ends_on and charge.ends_on < day):
        return False
    rate = charge.rate.value if charge.rate else 0
    # A line that we could not name may be this rider under other words.
    unnamed = (line.sides[matching.side].rate for line in matching.bill.lines if line.key in ("other", "credit"))
    shown = any(figure and figure.printed == rate for figure in unnamed)
    return bool(rate) and not shown and matching.must_pay(charge)


def _place(charge: Charge, matching: Matching) -> Source:
    """The empty line where the rider belongs, if the bill has one."""
    topic = rider_topic(charge.description)
    empty = [
        match
        for match in matching.matches
        if not match.rate.value
        and (match.line.key == charge.key or {match.line.key, charge.key} <= set(RIDER_KEYS))
        and is_fixed(match.listed, matching.side) == (charge.unit == "$")
        and rider_topic(match.line.label) in (topic, None)
    ]
    empty.sort(key=lambda match: rider_topic(match.line.label) != topic)
    return empty[0].rate.source if empty else matching.bill.source


def _one_unit(charges: list[Charge]) -> bool:
    return len({charge.unit for charge in charges}) == 1


def _message(omitted: list[Charge], side: str) -> str:
    unit = omitted[0].unit
    in_all = f", {show(added(omitted), tariff_places(unit))} {unit} in all" if _one_unit(omitted) else ""
    listed = "; ".join(f"{charge.description} ({charge.rate} {charge.unit}, {charge.source})" for charge in omitted)
    non_rpp = any("non_rpp" in charge.conditions for charge in omitted)
    why = " This customer is not on the regulated price plan." if non_rpp else ""
    return f"The {side} bill leaves out {len(omitted)} of the tariff's riders{in_all}: {listed}.{why}"


def _add_working(comparison: Comparison, omitted: list[Charge], matching: Matching) -> None:
    if _one_unit(omitted):
        comparison.filed, comparison.recomputed = Decimal(0), added(omitted)
    comparison.effect, comparison.likely_cause = _effect(omitted, matching), "a dropped rider"
    comparison.working = {
        "name": "riders left out",
        "value": show(added(omitted)) if _one_unit(omitted) else None,
        "formula": "the sum of these",
        "inputs": [
            {"name": charge.description, "value": str(charge.rate), "source": str(charge.source)} for charge in omitted
        ],
    }


def _effect(omitted: list[Charge], matching: Matching) -> Decimal | None:
    bill = matching.bill
    service = bill.line("service_charge")
    connections = service.sides[matching.side].volume if service else None
    kwh, kw, kva = (figure and figure.value for figure in (bill.kwh, bill.kw, bill.kva))
    month = Month.of(kwh, None, kw, kva, connections.value if connections else 1)
    volumes = [value_of(month.volume(charge.key, charge.unit)) if charge.unit else None for charge in omitted]
    if None in volumes:
        return None
    amounts = (added([charge]) * (volume or 0) for charge, volume in zip(omitted, volumes, strict=True))
    return round_half_up(-sum(amounts, Decimal(0)), 2)
