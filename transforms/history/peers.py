"""A rate far from what other distributors charge in the same year."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

import polars as pl

from ...model.comparison import Comparison
from ...model.figure import MOST_PLACES, show
from ...model.history import source_at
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

_GROUP = ("class_key", "by_demand", "charge_key", "unit")
_QUARTERS = 4
"""polars takes medians in floats and rounds decimal quotients. So a rate is held as a whole number of quarters of its
last stored place, which a median of medians can halve twice."""


def check_peers(rates: pl.DataFrame) -> Iterator[tuple[str, Comparison]]:
    """For the rates of one year. Only those that stand out are given: being near its peers proves nothing of a rate."""
    for rate in _outliers(_comparable(rates.lazy())).collect().iter_rows(named=True):
        yield rate["document_id"], _far_from(rate)


def _comparable(rates: pl.LazyFrame) -> pl.LazyFrame:
    charge, rate_class = pl.col("charge_key"), pl.col("class_key")
    compared = pl.any_horizontal((charge == key) & rate_class.is_in(classes) for key, classes in COMPARED.items())
    all_fixed = (rate_class == "residential") & (pl.col("effective_on").dt.year() >= _ALL_FIXED_FROM)
    return (
        rates.filter(compared & ~(all_fixed & (charge == "distribution_volumetric")))
        .with_row_index("row")
        .with_columns(
            group=pl.col("row").min().over(_GROUP),
            scaled=pl.col("rate").cast(pl.Decimal(38, MOST_PLACES)).to_physical() * _QUARTERS,
        )
    )


def _outliers(rates: pl.LazyFrame) -> pl.LazyFrame:
    """A family counts once, at its typical rate, and gets one note for a value however often it prints it."""
    scaled, typical, middle, usual = map(pl.col, ("scaled", "typical", "middle", "usual"))
    families = rates.group_by("group", "family").agg(typical=_median(scaled))
    groups = families.group_by("group").agg(middle=_median(typical), families=pl.len())
    suspects = (
        rates.filter(~pl.col("reported").any().over("group", "family", "scaled"))
        .unique(["group", "family", "scaled"], keep="first")
        .join(groups.filter(pl.col("families") > _FEWEST_PEERS), on="group", validate="m:1")
        .filter((scaled * 3 <= middle) | (scaled >= middle * 3))
    )
    peers = (
        suspects.select("row", "group", "family")
        .join(families, on="group", suffix="_of_peer", validate="m:m")
        .filter(pl.col("family") != pl.col("family_of_peer"))
        .with_columns(usual=_median(typical).over("row"))
        .group_by("row", "usual")
        .agg(peers=pl.len(), alike=_within(3, typical, usual).sum(), least=typical.min(), most=typical.max())
    )
    return (
        suspects.join(peers, on="row", validate="1:1")
        .filter(pl.col("alike") * 4 >= pl.col("peers") * 3, ~_within(_FAR, scaled, usual))
        .sort("group", "row")
    )


def _median(scaled: pl.Expr) -> pl.Expr:
    ordered = scaled.sort()
    return (ordered.get((pl.len() - 1) // 2) + ordered.get(pl.len() // 2)) // 2


def _within(times: int, one: pl.Expr, other: pl.Expr) -> pl.Expr:
    return (one <= other * times) & (other <= one * times)


def _far_from(rate: dict[str, Any]) -> Comparison:
    usual, low, high = (Decimal(rate[name]).scaleb(-MOST_PLACES) / _QUARTERS for name in ("usual", "least", "most"))
    item, year = f"{rate['tariff']} {rate['description']}", rate["effective_on"].year
    filed, middle, least, most = (show(value, rate["places"]) for value in (rate["rate"], usual, low, high))
    comparison = Comparison(
        PEERS,
        rate["rate_class"],
        item,
        source_at(rate["place"]),
        "differs",
        None,
        rate["rate"],
        usual,
        usual / _FAR,
        usual * _FAR,
    )
    comparison.cause = f"{PEERS.id}|{rate['rate_class']}|{rate['charge_key']}|{filed}"
    comparison.message = (
        f"The {item} is {filed} {rate['unit']}. In {year}, {rate['peers']} other distributors "
        f"charge {least} to {most}, with a median of {middle}."
    )
    if any(usual / 2 <= rate["rate"].scaleb(shift) <= usual * 2 for shift in (-3, -2, -1, 1, 2, 3)):
        comparison.likely_cause = "a slipped decimal point"
    comparison.working = {
        "name": rate["description"],
        "value": middle,
        "formula": f"the median of {rate['peers']} other distributors in {year}",
        "inputs": [{"name": "the least", "value": least}, {"name": "the most", "value": most}],
    }
    return comparison
