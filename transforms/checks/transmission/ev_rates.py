"""An electric vehicle charging station pays a fixed share of the transmission rate."""

from collections.abc import Iterator
from decimal import Decimal

from ....model.figure import Figure, round_half_up, show
from ....model.filing import Filing
from ....model.tariff import Charge
from ...engine.rules import Rule, define
from ...engine.terms import Function, Span, Term, exact, missing
from ...normalise.rate_book import RateBook
from ...parameters import Parameter
from ..reference.dated_tariffs import DatedTariff, dated_tariffs
from ..reference.rules import lacking, reference, reference_rule

EV_RATE = define(
    "ev.rate",
    "warning",
    "An EV charging transmission rate",
    "It is the year's share (17% in 2026) of its base rate, to within 0.0001.",
)

_EV = "ev_charging"
_TOLERANCE = Decimal("0.0001")
"""The share is taken of the base rate before that is rounded for the tariff."""


def check_ev_rates(filing: Filing, book: RateBook) -> Iterator[Rule]:
    for tariff in dated_tariffs(filing):
        share = book.parameters.on("ev_share", tariff.effective_on)
        for charge in tariff.charges:
            if charge.rate and charge.key in ("network", "connection") and _EV in charge.conditions:
                yield _rule(tariff, charge, charge.rate, share)


def _rule(tariff: DatedTariff, charge: Charge, rate: Figure, share: Parameter | None) -> Rule:
    item, base = f"{tariff.kind} {charge.description}", _base(tariff, charge)
    if share is None or base is None:
        needed = "the one base rate that it is a share of" if share else lacking("ev_share", tariff.effective_on)
        return Rule(EV_RATE, charge.rate_class, item, rate, missing(needed))
    term = _share_of(exact(base.rate, base.description) * reference(share, "EV share"), max(4, rate.places))
    rule = reference_rule(EV_RATE, charge.rate_class, item, rate, term, share.confirmed)
    rule.exact, rule.places, rule.cause = True, 4, f"{tariff.name}|{charge.rate_class}"
    percent = f"{show(share.value * 100)}%"
    rule.remark = f"That is {percent} of its base rate, {base.rate}."
    if other := _slipped_from(tariff, base, rate, share.value):
        rule.suspects = [(rate.value, "a slipped row")]
        rule.remark += f" {rate} is {percent} of {other.rate} at {other.source}: the pattern of a slipped row."
    return rule


def _share_of(product: Term, places: int) -> Term:
    def allowed(span: Span) -> Span:
        return Span(round_half_up(span.value, places), span.low - _TOLERANCE, span.high + _TOLERANCE)

    return Function(f"{{}} ± {_TOLERANCE}", allowed, product)


def _base(tariff: DatedTariff, charge: Charge) -> Charge | None:
    """The class's rate with the same other conditions, or else its only rate of that kind."""
    bases = [
        other
        for other in tariff.charges
        if (other.rate_class, other.key) == (charge.rate_class, charge.key) and _EV not in other.conditions
    ]
    alike = [other for other in bases if {*other.conditions, _EV} == set(charge.conditions)]
    if not alike and charge.conditions == (_EV,):
        alike = bases
    return alike[0] if len(alike) == 1 and not alike[0].label_doubt else None


def _slipped_from(tariff: DatedTariff, base: Charge, rate: Figure, share: Decimal) -> Charge | None:
    """Another transmission rate, of which the filed one is the right share."""
    others = (other for other in tariff.charges if other.key in ("network", "connection") and other is not base)
    return next(
        (other for other in others if other.rate and abs(other.rate.value * share - rate.value) <= _TOLERANCE), None
    )
