"""A bill uses the tariff: its rates, all the riders that apply, and the loss factor for the customer's size."""

import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import combinations

from ...model.bill import Bill, BillLine, Side
from ...model.charges import rider_topic, tariff_places
from ...model.comparison import Comparison
from ...model.figure import Figure, round_half_up, show
from ...model.rate_classes import class_key
from ...model.tariff import Charge
from ..bill_volumes import is_fixed
from ..charge_terms import ALTERNATIVES
from ..rate_book import RateBook
from ..rules import Rule, define, skipped, state
from ..terms import ZERO, Term, exact, given, missing, total

RATE = define(
    "bill.rate",
    "error",
    "A bill uses the tariff's rate",
    "Each rate in a bill is the tariff's, or the sum of the tariff's lines that it stands for.",
)
BUNDLE = define(
    "bill.other_charges",
    "warning",
    "A bill's bundled regulatory charges",
    "A single line of other charges is the sum of the tariff's regulatory rates, with or without debt retirement.",
)
RIDERS = define(
    "bill.riders",
    "warning",
    "A bill has every rider that applies",
    "No rider that the sample customer must pay is left out.",
)
LOSS_FACTOR = define(
    "bill.loss_factor",
    "warning",
    "A bill uses the loss factor for its customer's size",
    "The factor, stated or implied by the volumes, is one that the tariff lists for a customer of that demand.",
)
UNIT = define(
    "bill.unit", "note", "A bill gives the tariff's unit", "The unit beside a rate in a bill is the tariff's."
)

_BUNDLES = {
    "transmission": ("network", "connection"),
    "regulatory": ("wholesale_market", "capacity_recovery", "rural_protection"),
}
_NOT_ON_A_TARIFF = ("energy", "line_losses", "debt_retirement", "special_purpose", "other")
_DEBT_RETIREMENT = Decimal("0.007")
_LARGE_KW = 5000
_FOR_LARGE = re.compile(r">|greater|over|large", re.I)
_FOR_SMALL = re.compile(r"<|less|under", re.I)
_MOST_OPTIONAL = 8


def check_bill_rates(bill: Bill, side: Side, book: RateBook) -> Iterator[Rule | Comparison]:
    charges = [charge for charge in book.charges(side, bill.rate_class) if charge.rate]
    quoted = {_wording(line): line for line in bill.quoted}
    lines = [line for line in bill.lines if line.is_charge and line.key not in _NOT_ON_A_TARIFF]
    lines += [
        line
        for wording, line in quoted.items()
        if wording not in map(_wording, lines) and line.key not in _NOT_ON_A_TARIFF
    ]
    unused = list(charges)
    # Lines that name their rider choose first; a line for riders in general takes what is left.
    for line in sorted(lines, key=lambda line: line.key == "rider" and rider_topic(line.label) is None):
        first = quoted.get(_wording(line), line)
        figure, item = _rate(first, side), f"{side} rate of {line.label} in the bill"
        if first is not line and (own := _rate(line, side)) and figure:
            yield Rule(RATE, bill.rate_class, item, own, exact(figure, f"{side} {line.label} as quoted above the bill"))
        if figure is None:
            continue
        if not charges:
            yield Rule(RATE, bill.rate_class, item, figure, missing(f"the {side} tariff for this class"))
            continue
        chosen = _choose(first, side, figure, unused, bill)
        unused = [charge for charge in unused if charge not in chosen]
        yield _against_tariff(bill, first, side, figure, chosen, book)
        if first is not line and first.unit and len(chosen) == 1 and chosen[0].unit:
            message = f"The bill gives the unit of {line.label} as {first.unit}; the tariff has {chosen[0].unit}."
            yield state(
                UNIT,
                bill.rate_class,
                f"{side} unit of {line.label}",
                first.source,
                first.unit,
                chosen[0].unit,
                message,
                cause=line.key,
            )
    if charges and not any(pricing.unread for line in bill.lines for pricing in line.sides.values()):
        yield _riders_left_out(bill, side, unused)


def _wording(line: BillLine) -> tuple[str, ...]:
    label = line.label.lower()
    if line.key in ("rider", "other"):
        return line.key, label
    return line.key, "transmission" if label.startswith("retail transmission") else ""


def _rate(line: BillLine, side: Side) -> Figure | None:
    pricing = line.sides[side]
    return pricing.rate or (pricing.charge if pricing.volume is None and is_fixed(line, side) else None)


def _must_pay(charge: Charge, bill: Bill) -> bool:
    """A large user is never on the regulated price plan. Other conditions are not known from a bill."""
    non_rpp = bill.non_rpp if bill.non_rpp is not None else class_key(bill.rate_class) == "large_use"
    return all(condition == "non_rpp" and non_rpp for condition in charge.conditions)


def _choose(line: BillLine, side: Side, figure: Figure, charges: list[Charge], bill: Bill) -> list[Charge]:
    """The tariff's lines that a bill line stands for: a set that gives its rate, if any does, or else the usual set."""
    if line.key == "rider" or line.key == "smart_meter":
        fixed, topic = is_fixed(line, side), rider_topic(line.label)
        pool = [
            charge for charge in charges if charge.key in ("rider", "smart_meter") and (charge.unit == "$") == fixed
        ]
        pool = [charge for charge in pool if topic in (None, "deferral", rider_topic(charge.description))]
        if line.key == "smart_meter":
            usual = [charge for charge in pool if charge.key == "smart_meter"]
        elif "adder" in line.label.lower():
            usual = [charge for charge in pool if "adder" in charge.description.lower()]
        else:
            usual = [
                charge for charge in pool if charge.key == "rider" and topic in (None, rider_topic(charge.description))
            ]
        usual = [
            charge for charge in usual if topic == "global_adjustment" or topic == "capacity" or _must_pay(charge, bill)
        ]
        options = (
            [list(chosen) for size in range(1, len(pool) + 1) for chosen in combinations(pool, size)]
            if len(pool) <= _MOST_OPTIONAL
            else []
        )
        options += [[]] if not figure.value else []
    elif line.key == "low_voltage" and line.label.lower().startswith("retail transmission"):
        usual = [
            charge for charge in charges if charge.key == line.key and charge.description.lower().startswith("retail")
        ]
        options = []
    else:
        keys = _BUNDLES.get(line.key) or (
            ("wholesale_market", "capacity_recovery") if line.key == "wholesale_market" else (line.key,)
        )
        pool = [
            charge
            for charge in charges
            if charge.key in keys
            and not (line.key == "low_voltage" and charge.description.lower().startswith("retail"))
        ]
        variants = dict.fromkeys(
            tuple(name for name in charge.conditions if name in ALTERNATIVES or name.startswith("criteria"))
            for charge in pool
            if charge.rate and charge.rate.value
        )
        options = [
            [charge for charge in pool if tuple(name for name in charge.conditions if name != "class_b") == variant]
            for variant in sorted(variants, key=len)
        ]
        usual = options[0] if options else pool[:1]
        options += [[charge for charge in usual if charge.key == line.key]] if line.key == "wholesale_market" else []
    places = max(figure.places, tariff_places("$" if is_fixed(line, side) else None))
    return next(
        (chosen for chosen in [usual, *options] if round_half_up(_sum(chosen), places) == figure.printed), usual
    )


def _sum(charges: list[Charge]) -> Decimal:
    return sum((charge.rate.value for charge in charges if charge.rate), ZERO)


def _against_tariff(
    bill: Bill, line: BillLine, side: Side, figure: Figure, chosen: list[Charge], book: RateBook
) -> Rule:
    parts = [exact(charge.rate, f"{side} {charge.description} on the tariff") for charge in chosen]
    term: Term = total(parts) if parts else given(ZERO, f"no such charge on the {side} tariff")
    if not parts and line.key not in ("rider", "smart_meter", "low_voltage") and figure.value:
        term = missing(f"{line.label} on the {side} tariff")
    places = tariff_places("$" if is_fixed(line, side) else None)
    rule = Rule(
        RATE,
        bill.rate_class,
        f"{side} rate of {line.label} in the bill",
        figure,
        term,
        places=places if figure.value else None,
    )
    rule.exact = figure.places < places and not figure.value
    if side == "proposed" and len(chosen) == 1 and (last_year := book.rate("current", bill.rate_class, chosen[0].name)):
        rule.suspects = [(last_year.value, "last year's rate")]
    if line.key == "regulatory":
        rule.check = BUNDLE
        if bill.line("debt_retirement") is None and figure.value == _sum(chosen) + _DEBT_RETIREMENT:
            rule.term = term + given(_DEBT_RETIREMENT, "debt retirement charge")
        elif bill.line("debt_retirement") is None:
            gap = figure.value - _sum(chosen)
            rule.remark = "That is the sum of the tariff's regulatory rates. "
            rule.remark += f"The bill has no debt retirement line ({show(_DEBT_RETIREMENT, 4)})"
            rule.remark += (
                f", so the gap of {show(gap, 4)} may be that charge mistyped." if gap * 10 == _DEBT_RETIREMENT else "."
            )
    return rule


def _riders_left_out(bill: Bill, side: Side, unused: list[Charge]) -> Comparison:
    omitted = [
        charge for charge in unused if charge.key in ("rider", "smart_meter", "low_voltage") and _must_pay(charge, bill)
    ]
    omitted = [charge for charge in omitted if charge.rate and charge.rate.value and not charge.doubt]
    volumes = {
        "$": Decimal(1),
        "$/kWh": bill.kwh.value if bill.kwh else None,
        "$/kW": bill.kw.value if bill.kw else None,
    }
    amounts = [
        volume * charge.rate.value for charge in omitted if charge.rate and (volume := volumes.get(charge.unit or ""))
    ]
    listed = "; ".join(f"{charge.description} ({charge.rate} {charge.unit}, {charge.source})" for charge in omitted)
    one_unit = len({charge.unit for charge in omitted}) == 1
    message = f"The {side} bill leaves out {len(omitted)} of the tariff's riders"
    message += f", {show(_sum(omitted), tariff_places(omitted[0].unit))} {omitted[0].unit} in all" if one_unit else ""
    message += f": {listed}." + (
        " A customer of this class is not on the regulated price plan."
        if any(charge.conditions for charge in omitted)
        else ""
    )
    filed = f"{len(omitted)} left out" if omitted else "none left out"
    comparison = state(
        RIDERS, bill.rate_class, f"riders in the {side} bill", bill.source, filed, "none left out", message
    )
    if omitted:
        comparison.filed, comparison.recomputed = (ZERO, _sum(omitted)) if one_unit else (None, None)
        comparison.effect = round_half_up(-sum(amounts, ZERO), 2) if len(amounts) == len(omitted) else None
        comparison.likely_cause = "a dropped rider"
        inputs = [
            {"name": charge.description, "value": str(charge.rate), "source": str(charge.source)} for charge in omitted
        ]
        comparison.working = {
            "name": "riders left out",
            "value": show(_sum(omitted)),
            "formula": "the sum of these",
            "inputs": inputs,
        }
    return comparison


def check_loss_factor(bill: Bill, side: Side, implied: Decimal | None, book: RateBook) -> Iterator[Rule | Comparison]:
    item = f"{side} loss factor of the bill"
    listed = [
        charge
        for charge in book.charges(side, None)
        if charge.key == "loss_factor" and charge.rate and "supply" not in charge.name
    ]
    figure = bill.loss_factors.get(side)
    if figure is None and implied is not None:
        volume = next(
            volume
            for line in bill.lines
            if (volume := line.sides[side].volume) and bill.kwh and volume.value > bill.kwh.value
        )
        figure, item = (
            Figure(show(implied, 4), implied, 4, volume.source, ocr=volume.ocr),
            f"{side} loss factor implied by the bill",
        )
    if figure is None or (side == "current" and figure is bill.loss_factors.get("proposed")):
        return
    large = bill.kw.value >= _LARGE_KW if bill.kw else class_key(bill.rate_class) == "large_use"
    fitting = [charge for charge in listed if not (_FOR_SMALL if large else _FOR_LARGE).search(charge.description)]
    if bill.kw and bill.kw.value == _LARGE_KW:
        fitting = listed
    if not fitting:
        yield skipped(
            LOSS_FACTOR, bill.rate_class, item, figure.source, f"a loss factor for this customer on the {side} tariff"
        )
        return
    used = next((charge for charge in listed if charge.rate and charge.rate.printed == figure.printed), None)
    metering = "primary" if used and "primary" in used.name else "secondary"
    best = (
        used
        if used in fitting and used
        else next((charge for charge in fitting if metering in charge.name), fitting[0])
    )
    rule = Rule(
        LOSS_FACTOR,
        bill.rate_class,
        item,
        figure,
        exact(best.rate, best.description),
        cause=f"{bill.rate_class}|{figure}",
    )
    allowed = " and ".join(str(charge.rate) for charge in fitting)
    size = f"{bill.kw} kW" if bill.kw else "this size"
    rule.remark = (
        f"{figure} is the tariff's {used.description}. " if used else ""
    ) + f"For a customer of {size} the tariff lists {allowed}."
    if implied is not None and best.rate and bill.kwh:
        rule.role = "aside"
        adjusted = [line.sides[side] for line in bill.lines if line.is_charge]
        rates = [
            pricing.rate.value
            for pricing in adjusted
            if pricing.rate and pricing.volume and pricing.volume.value > bill.kwh.value
        ]
        rule.effect = (
            bill.kwh.value * (implied - best.rate.value) * sum(rates, ZERO)
            if len([line for line in bill.lines if line.key == "energy"]) == 1
            else None
        )
    yield rule
