"""A bill uses the tariff's rates."""

from collections.abc import Iterator
from decimal import Decimal

from ....model.charges import tariff_places
from ....model.comparison import Comparison
from ....model.figure import show
from ...billing.matching import BUNDLES, RIDER_KEYS, Match, Matching, added, rate_of
from ...billing.volumes import is_fixed
from ...engine.rules import Rule, define, state
from ...engine.terms import ZERO, Term, exact, given, missing, total
from ...normalise.rate_book import RateBook
from ...parameters import Parameter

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
UNIT = define(
    "bill.unit", "note", "A bill gives the tariff's unit", "The unit beside a rate in a bill is the tariff's."
)

_LEAST_DEBT_SHARE = Decimal("0.99")


def check_bill_rates(matching: Matching, book: RateBook, debt: Parameter | None) -> Iterator[Rule | Comparison]:
    """`debt` is the debt retirement charge of the filing's date."""
    side, rate_class = matching.side, matching.bill.rate_class
    for match in matching.matches:
        line, quoted = match.line, match.listed is not match.line
        item = f"{side} rate of {line.label} in the bill"
        if quoted and (own := rate_of(line, side)):
            yield Rule(RATE, rate_class, item, own, exact(match.rate, f"{side} {line.label} as quoted above the bill"))
        rule = _against_tariff(match, matching, book)
        yield _with_debt_retirement(rule, match, matching, debt) if line.key == "regulatory" else rule
        if quoted and match.charges and len(match.charges) == 1:
            yield from _unit(match, matching, match.charges[0].unit)


def _against_tariff(match: Match, matching: Matching, book: RateBook) -> Rule:
    side, rate, charges = matching.side, match.rate, match.charges or []
    item = f"{side} rate of {match.listed.label} in the bill"
    rule = Rule(RATE, matching.bill.rate_class, item, rate, _tariff_term(match, matching))
    if not charges or match.line.key in (*RIDER_KEYS, *BUNDLES):
        rule.sought_in = tuple(charge.source for charge in matching.tariff)
    if match.charges == []:
        rule.remark = f"The {side} tariff has no such charge for this class."
    places = tariff_places("$" if is_fixed(match.listed, side) else None)
    if rate.value:
        rule.places = places
    else:
        rule.exact = rate.places < places  # A dash is nothing at all, not anything under a half.
    if (
        side == "proposed"
        and len(charges) == 1
        and (stale := book.rate("current", matching.rate_class, charges[0].name))
    ):
        rule.suspects = [(stale.value, "last year's rate")]
    return rule


def _tariff_term(match: Match, matching: Matching) -> Term:
    side = matching.side
    if not matching.tariff:
        return missing(f"the {side} tariff for this class")
    if match.charges is None:
        return missing(f"which of the {side} tariff's riders this line adds")
    if match.charges:
        listed = total(exact(charge.rate, f"{side} {charge.description} on the tariff") for charge in match.charges)
        credit = match.charges[0].credit
        is_net = credit and match.rate.value == added(match.charges) - credit
        return listed - given(credit, "the credit in its footnote") if credit and is_net else listed
    if match.rate.value and match.line.key not in (*RIDER_KEYS, "low_voltage"):
        return missing(f"{match.listed.label} on the {side} tariff")
    return given(ZERO, f"no such charge on the {side} tariff")


def _with_debt_retirement(rule: Rule, match: Match, matching: Matching, debt: Parameter | None) -> Rule:
    """A line of other charges may hold debt retirement too, unless that has a line of its own."""
    rule.check = BUNDLE
    gap = match.rate.value - added(match.charges or [])
    if matching.bill.line("debt_retirement") or not match.charges or gap <= 0:
        return rule
    if debt is None:
        rule.term += missing("the debt retirement charge of that date, which this line may hold")
    elif gap == debt.value:
        rule.term += given(debt.value, "debt retirement charge", debt.source)
    elif debt.value * _LEAST_DEBT_SHARE < gap < debt.value:
        rule.term += missing("this distributor's debt retirement charge, which some had a little lower")
    elif debt.value:
        mistyped = f", so the gap of {show(gap, 4)} may be that charge mistyped" if gap * 10 == debt.value else ""
        rule.remark = (
            "That is the sum of the tariff's regulatory rates. "
            f"The bill has no debt retirement line ({show(debt.value, 4)}){mistyped}."
        )
    return rule


def _unit(match: Match, matching: Matching, due: str | None) -> Iterator[Comparison]:
    label, listed = match.line.label, match.listed
    if listed.unit and due:
        message = f"The bill gives the unit of {label} as {listed.unit}; the tariff has {due}."
        item = f"{matching.side} unit of {label}"
        yield state(UNIT, matching.bill.rate_class, item, listed.source, listed.unit, due, message, cause=listed.key)
