"""A rate against other distributors', on frames made by hand."""

from datetime import date
from decimal import Decimal as D

import polars as pl
import pytest

from ratecheck.transforms.history.peers import check_peers

RATE = {
    "tariff": "approved",
    "effective_on": date(2026, 1, 1),
    "rate_class": "Residential",
    "class_key": "residential",
    "by_demand": False,
    "description": "Service Charge",
    "charge_key": "service_charge",
    "unit": "$",
    "places": 2,
    "place": '{"line": 1}',
}


def frame(reported=(), **families):
    rows = [
        RATE | {"document_id": f"{family}{at}", "family": family, "rate": D(rate)}
        for family, rates in families.items()
        for at, rate in enumerate(rates.split())
    ]
    return pl.DataFrame(rows, schema_overrides={"rate": pl.Decimal(28, 10)}).with_columns(
        reported=pl.col("document_id").is_in(list(reported))
    )


def noted(rates):
    return [document_id for document_id, _ in check_peers(rates)]


def test_a_median_of_medians_keeps_every_digit():
    [(_, note)] = check_peers(frame(a="29", b="30 30.0000000001", c="31", d="32", odd="305"))
    assert note.message.endswith("4 other distributors charge 29.00 to 32.00, with a median of 30.500000000025.")


@pytest.mark.parametrize(
    ("rate", "notes"), [("1.8", []), ("1.8000000001", ["odd0"]), ("0.05", []), ("0.0499999999", ["odd0"])]
)
def test_exactly_six_times_the_median_or_a_sixth_of_it_is_still_near(rate, notes):
    assert noted(frame(a="0.2", b="0.3", c="0.4", odd=rate)) == notes


def test_a_value_gets_one_note_and_none_if_any_printing_of_it_has_a_finding():
    families = {"a": "29", "b": "30", "c": "31", "odd": "300 300"}
    assert (noted(frame(**families)), noted(frame(["odd1"], **families))) == (["odd0"], [])


def test_too_few_peers_or_peers_that_disagree_prove_nothing():
    assert noted(frame(a="29 30 31", b="30", odd="300")) == []
    assert noted(frame(a="1", b="30", c="31", odd="300")) == []
    assert noted(frame(a="30").clear()) == []
