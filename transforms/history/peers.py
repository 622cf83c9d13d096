"""A rate far from what other distributors charge in the same year."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from decimal import Decimal
from statistics import median

from ...model.comparison import Comparison
from ...model.figure import show
from ...model.history import PeerRate, source_at
from .checks import PEERS

COMPARED = {
    "service_charge": ("residential", "gs_under_50"),
    "distribution_volumetric": ("residential", "gs_under_50", "gs_over_50"),
    "network": ("residential", "gs_under_50", "gs_over_50", "large_use", "unmetered"),
    "connection": ("residential", "gs_under_50", "gs_over_50", "large_use", "unmetered"),
}
"""The classes in which each charge is alike across the province. Others vary a hundredfold by design."""
_FEWEST_PEERS = 3
_FAR = 6
"""In 2026 the dearest residential service charge to hand is under three times the median. A slipped point is ten."""
_ALL_FIXED_FROM = 2016


def check_peers(rates: Iterable[PeerRate]) -> Iterator[tuple[str, Comparison]]:
    """For the rates of one year. Only those that stand out are given: being near its peers proves nothing of a rate."""
    groups: dict[object, list[PeerRate]] = defaultdict(list)
    for rate in rates:
        fading = (rate.class_key, rate.charge_key) == ("residential", "distribution_volumetric")
        if rate.class_key in COMPARED[rate.charge_key] and not (fading and rate.effective_on.year >= _ALL_FIXED_FROM):
            groups[rate.class_key, rate.by_demand, rate.charge_key, rate.unit].append(rate)
    for group in groups.values():
        yield from _outliers(group)


def _outliers(group: list[PeerRate]) -> Iterator[tuple[str, Comparison]]:
    by_family: dict[str, list[Decimal]] = defaultdict(list)
    for rate in group:
        by_family[rate.family].append(rate.rate)
    if len(by_family) <= _FEWEST_PEERS:
        return
    typical = {family: median(values) for family, values in by_family.items()}
    middle = median(typical.values())
    seen = {(rate.family, rate.rate) for rate in group if rate.reported}
    for rate in (rate for rate in group if not middle / 3 < rate.rate < middle * 3):
        others = [value for family, value in typical.items() if family != rate.family]
        usual = median(others)
        alike = sum(usual / 3 <= value <= usual * 3 for value in others) >= len(others) * 3 / 4
        if alike and not usual / _FAR <= rate.rate <= usual * _FAR and (rate.family, rate.rate) not in seen:
            seen.add((rate.family, rate.rate))
            yield rate.document_id, _far_from(rate, usual, others)


def _far_from(rate: PeerRate, usual: Decimal, others: list[Decimal]) -> Comparison:
    item, year = f"{rate.tariff} {rate.description}", rate.effective_on.year
    filed, middle, least, most = (show(value, rate.places) for value in (rate.rate, usual, min(others), max(others)))
    comparison = Comparison(
        PEERS,
        rate.rate_class,
        item,
        source_at(rate.place),
        "differs",
        None,
        rate.rate,
        usual,
        usual / _FAR,
        usual * _FAR,
    )
    comparison.cause = f"{PEERS.id}|{rate.rate_class}|{rate.charge_key}|{filed}"
    comparison.message = (
        f"The {item} is {filed} {rate.unit}. In {year}, {len(others)} other distributors charge {least} to {most}, "
        f"with a median of {middle}."
    )
    if any(usual / 2 <= rate.rate.scaleb(shift) <= usual * 2 for shift in (-3, -2, -1, 1, 2, 3)):
        comparison.likely_cause = "a slipped decimal point"
    comparison.working = {
        "name": rate.description,
        "value": middle,
        "formula": f"the median of {len(others)} other distributors in {year}",
        "inputs": [{"name": "the least", "value": least}, {"name": "the most", "value": most}],
    }
    return comparison
