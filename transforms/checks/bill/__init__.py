"""Every check on a bill table."""

from collections.abc import Iterator
from decimal import Decimal

from ....model.bill import Bill, Side
from ....model.comparison import Comparison
from ....model.filing import Filing
from ...billing.loss_factor import loss_factor_term
from ...billing.matching import Matching, match_bill
from ...billing.volumes import Volumes
from ...engine.rules import Rule, define
from ...engine.terms import exact, within
from ...normalise.rate_book import RateBook
from .arithmetic import WorkedSide
from .impacts import check_impacts
from .loss_factor import check_loss_factor, listed_loss_factors
from .rates import check_bill_rates
from .riders import check_bill_riders

LOAD_FACTOR = define("bill.load_factor", "warning", "A bill's load factor", "kWh over kW times 730 hours.")

_HOURS_A_MONTH = 730
_LOAD_SLACK = Decimal("0.0005")
"""The model's own threshold tables round the hours differently, in the last digit shown."""


def check_bills(filing: Filing, book: RateBook) -> Iterator[Rule | Comparison]:
    """The bills of one table, one for each price plan, share most of their lines. Each is checked once."""
    seen: set[object] = set()
    for bill in filing.bills:
        for stated in _check_bill(bill, filing, book):
            what = (stated.check.id, stated.item, stated.figure or (stated.rate_class, bill.source))
            if what not in seen:
                seen.add(what)
                yield stated


def _check_bill(bill: Bill, filing: Filing, book: RateBook) -> Iterator[Rule | Comparison]:
    debt = book.parameters.on("debt_retirement", filing.effective_on)
    matchings: dict[Side, Matching] = {side: match_bill(bill, side, book) for side in bill.sides}
    listed = {side: [each.rate.value for each in listed_loss_factors(book, side) if each.rate] for side in bill.sides}
    factors = {side: loss_factor_term(bill, side, filing.bills, listed[side]) for side in bill.sides}

    sides = [WorkedSide(Volumes(bill, side, factors[side][0]), matchings[side]) for side in bill.sides]
    for each in sides:
        yield from each.rules
        yield from check_bill_rates(each.matching, book, debt)
        yield from check_bill_riders(each.matching, filing.effective_on)
        yield from check_loss_factor(each.matching, factors[each.side][1], book)
    if len(sides) == 2:
        yield from check_impacts(bill, sides[0].amounts, sides[1].amounts)
    if bill.load_factor and bill.kw:
        load = exact(bill.kwh, "consumption") / (exact(bill.kw, "demand in kW") * _HOURS_A_MONTH)
        yield Rule(
            LOAD_FACTOR, bill.rate_class, "load factor", bill.load_factor, within(load, _LOAD_SLACK, _LOAD_SLACK)
        )
