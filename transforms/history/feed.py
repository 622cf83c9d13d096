"""The OEB's bill feed, against the approved tariffs. It is the feed that is checked: the tariff is the law."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date, timedelta
from decimal import Decimal
from itertools import chain, combinations
from typing import NamedTuple

from ...model.charges import VOLUMETRIC_UNITS
from ...model.comparison import Comparison
from ...model.figure import Source, show
from ...model.history import FeedRow, Rate
from ..billing.conditions import ways_to_pay
from ..billing.listed_factors import for_class
from ..engine.rules import skipped
from .checks import FEED
from .cross_checks import CrossChecks
from .schedules import Schedule, is_successive, same_classes

_DISTRIBUTION = ("service_charge", "distribution_volumetric", "low_voltage", "rider", "smart_metering_entity")


class Field(NamedTuple):
    name: str
    takes: Callable[[Rate], bool]


def _keyed(*keys: str) -> Callable[[Rate], bool]:
    return lambda rate: rate.charge_key in keys


def _distribution(units: Sequence[str], non_rpp: bool) -> Callable[[Rate], bool]:
    return lambda rate: (
        rate.charge_key in _DISTRIBUTION and rate.unit in units and ("non_rpp" in rate.applies_to) == non_rpp
    )


FIELDS = {
    "SC": Field("fixed charges", _distribution(["$"], non_rpp=False)),
    "DC": Field("volumetric charges", _distribution(VOLUMETRIC_UNITS, non_rpp=False)),
    "GA_RR_NONRPP": Field("non-RPP riders", _distribution(VOLUMETRIC_UNITS, non_rpp=True)),
    "Net": Field("network rate", _keyed("network")),
    "Conn": Field("connection rate", _keyed("connection")),
    "WMSR": Field("wholesale market rate", _keyed("wholesale_market", "capacity_recovery")),
    "RRRP": Field("rural protection charge", _keyed("rural_protection")),
    "SSS": Field("standard supply charge", _keyed("standard_supply")),
    "LF": Field("loss factor", _keyed("loss_factor")),
}


def check_feed(book: CrossChecks, row: FeedRow, approved: Sequence[Schedule]) -> None:
    """The feed has a year and no day, so it is held against the day of that year that fits it best."""
    attempts = [list(_compare(book, row, *state)) for state in _lines_during(row, approved)]
    if attempts:
        comparisons = min(attempts, key=lambda attempt: sum(each.verdict == "differs" for each in attempt))
    else:
        source = Source(line=min(line for _, line in row.figures.values()))
        comparisons = [skipped(FEED, row.rate_class, row.name, source, f"its approved tariff for {row.year}")]
    for comparison in comparisons:
        book.add(row.document_id, comparison)


def _lines_during(row: FeedRow, approved: Sequence[Schedule]) -> Iterator[tuple[Schedule, list[Rate]]]:
    """The class's lines as they stood at each time of the year, once the year's own tariff is known."""
    own = [tariff for tariff in approved if tariff.year == row.year]
    before = [tariff for tariff in approved if own and is_successive(tariff.effective_on, own[0].effective_on)]
    new_year = date(row.year, 1, 1)
    for tariff in [*reversed(own), *(before[-1:] if own and own[0].starts_on != new_year else [])]:
        if name := same_classes([row.rate_class], tariff.classes).get(row.rate_class):
            lines = [rate for key in (name, None) for rate in tariff.classes.get(key, {}).values() if rate.rate]
            factors = for_class([rate for rate in lines if rate.charge_key == "loss_factor"], name)
            lines = [rate for rate in lines if rate.rate_class] + factors
            ends = {
                rate.ends_on for rate in lines if rate.ends_on and new_year <= rate.ends_on < date(row.year, 12, 31)
            }
            for day in [new_year, *(end + timedelta(1) for end in sorted(ends))]:
                yield tariff, [rate for rate in lines if not rate.ends_on or rate.ends_on >= day]


def _compare(book: CrossChecks, row: FeedRow, tariff: Schedule, lines: list[Rate]) -> Iterator[Comparison]:
    for tag, (filed, line) in row.figures.items():
        if tag not in FIELDS:
            continue
        item, source = f"{FIELDS[tag].name} ({tag}) of {row.name}", Source(line=line)
        parts = [rate for rate in lines if FIELDS[tag].takes(rate)]
        if any(rate.doubt for rate in parts) or (not parts and (filed or tag == "LF")):
            yield skipped(FEED, row.rate_class, item, source, f"the tariff's {FIELDS[tag].name}")
            continue
        choices = [[rate] for rate in parts] if tag == "LF" else ways_to_pay(parts, given=("non_rpp",))
        taken = next((choice for choice in choices if filed in _totals(choice)), choices[0])
        total = filed if filed in _totals(taken) else _total(taken)
        comparison = Comparison(FEED, row.rate_class, item, source, "agrees", None, filed, total, total, total)
        inputs = [book.leaf(rate) for rate in taken]
        comparison.working = {"name": item, "value": show(total), "formula": "the sum of these", "inputs": inputs}
        if filed != total:
            _explain(book, comparison, row, choices, tariff)
        yield comparison


def _alternative(rate: Rate) -> str:
    """Which kind of customer pays this line in place of the plain one. Empty if it is not such a line."""
    return ", ".join(each for each in rate.conditions if each not in ("non_rpp", "class_b", "non_wmp"))


def _totals(rates: Sequence[Rate]) -> set[Decimal]:
    """The feed may give a service charge before or after the credit in its footnote."""
    return {_total(rates), _total(rates) - sum(rate.credit or 0 for rate in rates)}


def _total(rates: Sequence[Rate]) -> Decimal:
    return sum((rate.value for rate in rates), Decimal(0))


def _explain(
    book: CrossChecks, comparison: Comparison, row: FeedRow, choices: list[list[Rate]], tariff: Schedule
) -> None:
    merged = [list(dict.fromkeys(chain(*some))) for some in (choices, *combinations(choices, 2))]
    added_up = next((rates for rates in merged if comparison.filed in _totals(rates)), None)
    adds_all, parts = added_up is not None, added_up or merged[0]
    filed, total = (show(value or Decimal(0), 2) for value in (comparison.filed, comparison.recomputed))
    comparison.verdict = "differs"
    comparison.cause = f"{FEED.id}|{row.name}|{row.year}|{'alternatives' if adds_all else row.rate_class}"
    comparison.message = f"The feed gives {filed} for the {comparison.item}, {row.rate_class}; the tariff gives {total}"
    if adds_all:
        added = " + ".join(f"{rate.shown}" + (f" ({kind})" if (kind := _alternative(rate)) else "") for rate in parts)
        comparison.message += f". The feed has added {added}."
        comparison.likely_cause = "the feed adds up rates that are alternatives; the tariff is not at fault"
    else:
        comparison.message += f" ({book.cite(parts[0])})."
        comparison.likely_cause = _gap_explained((comparison.filed or 0) - (comparison.recomputed or 0), parts, tariff)


def _gap_explained(gap: Decimal | int, parts: list[Rate], tariff: Schedule) -> str:
    if left_out := next((rate for rate in parts if rate.rate == -gap), None):
        return f"the feed leaves out {left_out.description}"
    if added := next((rate for rate in tariff.rates() if (rate.rate, rate.unit) == (gap, parts[0].unit)), None):
        return f"the feed adds {added.description} ({added.shown}), which the tariff lists for {added.rate_class}"
    return "the feed is out of step with the tariff, or a line of the tariff was not read"
