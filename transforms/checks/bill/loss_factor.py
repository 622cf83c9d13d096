"""A bill uses the tariff's loss factor for its customer's size."""

from collections.abc import Iterator
from decimal import Decimal

from ....model.bill import Bill, Pricing, Side
from ....model.comparison import Comparison
from ....model.figure import Figure, show
from ....model.rate_classes import class_key
from ....model.tariff import Charge
from ...billing.listed_factors import LARGE_KW, for_class, for_size
from ...billing.matching import Matching
from ...engine.rules import Rule, define, skipped
from ...engine.terms import ZERO, exact
from ...normalise.rate_book import RateBook

LOSS_FACTOR = define(
    "bill.loss_factor",
    "warning",
    "A bill uses the loss factor for its customer's size",
    "The factor, stated or implied by the volumes, is one that the tariff lists for a customer of that demand.",
)


def listed_loss_factors(book: RateBook, side: Side) -> list[Charge]:
    return [
        charge
        for charge in book.charges(side, None)
        if charge.key == "loss_factor" and charge.rate and "supply" not in charge.name
    ]


def check_loss_factor(matching: Matching, implied: Decimal | None, book: RateBook) -> Iterator[Rule | Comparison]:
    bill, side = matching.bill, matching.side
    figure = bill.loss_factors.get(side) or _as_figure(bill, side, implied)
    if figure is None or (side == "current" and figure is bill.loss_factors.get("proposed")):
        return
    item = f"{side} loss factor {'of' if implied is None else 'implied by'} the bill"
    listed = listed_loss_factors(book, side)
    if not (fitting := _for_size(for_class(listed, matching.rate_class), matching)):
        lacking = f"a loss factor for this customer on the {side} tariff"
        yield skipped(LOSS_FACTOR, bill.rate_class, item, figure.source, lacking)
        return
    used = next((charge for charge in listed if charge.rate and charge.rate.printed == figure.printed), None)
    due = _due(used, fitting)
    rule = Rule(LOSS_FACTOR, bill.rate_class, item, figure, exact(due.rate, due.description))
    rule.cause, rule.remark = f"{bill.rate_class}|{figure}", _remark(bill, used, fitting)
    rule.suspects = [(each.rate.value, "another customer's loss factor") for each in listed if each.rate]
    rule.sought_in = () if used else tuple(charge.source for charge in listed)
    if implied is not None and due.rate:
        adjusted = next(pricing.volume for pricing in _adjusted(bill, side))
        rule.remark = f"It is not printed: {adjusted} adjusted kWh over {bill.kwh} metered gives it. {rule.remark}"
        rule.role, rule.effect = "aside", _effect(bill, side, implied - due.rate.value)
    yield rule


def _adjusted(bill: Bill, side: Side) -> list[Pricing]:
    """The lines that are charged on more than the metered kWh."""
    priced = (line.sides[side] for line in bill.lines if line.is_charge)
    return [pricing for pricing in priced if pricing.volume and bill.kwh and pricing.volume.value > bill.kwh.value]


def _as_figure(bill: Bill, side: Side, implied: Decimal | None) -> Figure | None:
    """A factor that is not printed is placed at the first volume that implies it."""
    volume = next((pricing.volume for pricing in _adjusted(bill, side)), None)
    if implied is None or volume is None:
        return None
    return Figure(show(implied, 4), implied, 4, volume.source, ocr=volume.ocr)


def _for_size(listed: list[Charge], matching: Matching) -> list[Charge]:
    demand, key = matching.bill.kw.value if matching.bill.kw else None, class_key(matching.rate_class)
    large = demand > LARGE_KW if demand else key == "large_use"
    # Street lights are many small connections, whatever they add up to.
    if demand == LARGE_KW or (demand is None and key in (None, "other")) or (large and key == "street_lighting"):
        return listed
    return for_size(listed, demand, large)


def _due(used: Charge | None, fitting: list[Charge]) -> Charge:
    """The factor that the bill used if it fits, or else the one for the same metering."""
    if used and used in fitting:
        return used
    metering = "primary" if used and "primary" in used.name else "secondary"
    return next((charge for charge in fitting if metering in charge.name), fitting[0])


def _remark(bill: Bill, used: Charge | None, fitting: list[Charge]) -> str:
    taken = f"{used.rate} is the tariff's {used.description}. " if used else ""
    allowed = " and ".join(str(charge.rate) for charge in fitting)
    return f"{taken}For a customer of {f'{bill.kw} kW' if bill.kw else 'this size'} the tariff lists {allowed}."


def _effect(bill: Bill, side: Side, excess: Decimal) -> Decimal | None:
    """Known only where energy has one price, so that the extra kWh fall in no particular tier."""
    if bill.kwh is None or sum(line.key == "energy" for line in bill.lines) != 1:
        return None
    return (
        bill.kwh.value * excess * sum((pricing.rate.value for pricing in _adjusted(bill, side) if pricing.rate), ZERO)
    )
