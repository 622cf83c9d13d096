"""A rate year whose values are not yet known."""

import html
from datetime import date
from decimal import Decimal

import pytest
from small_filings import tariff

from ratecheck.transforms.parameters import all_parameters

APPLICATION = """Example {town} Hydro Inc.
EB-2026-990{number}
Effective Date: January 1, 2027
Price Escalator\t{inflation}%
Productivity Factor\t0.00%
Stretch Factor Value\t{stretch}%
Price Cap Index\t{index}%
Rate Class\tCurrent MFC\tCurrent Volumetric Charge\tPrice Cap Index\tProposed MFC\tProposed Volumetric Charge
RESIDENTIAL\t100.00\t1.0000\t{index}%\t{first}\t{rate:.4f}
GENERAL SERVICE LESS THAN 50 KW\t200.00\t1.0000\t{index}%\t{second}\t{rate:.4f}
"""


def application(folder, number, inflation, stretch="0.30"):
    index = Decimal(inflation) - Decimal(stretch)
    facts = {
        "town": ("Mill", "Ford", "Glen", "Moor")[number],
        "number": number,
        "index": index,
        "rate": 1 + index / 100,
    }
    path = folder / f"{number}.txt"
    path.write_text(
        APPLICATION.format(inflation=inflation, stretch=stretch, first=100 + index, second=200 + 2 * index, **facts)
    )
    return path


@pytest.mark.parametrize(
    ("name", "day", "value"),
    [
        ("ulo_on_peak", date(2026, 12, 21), "0.377"),
        ("rebate", date(2027, 1, 1), "0.157"),
        ("rural_protection", date(2024, 5, 1), "0.0014"),
        ("rural_protection", date(2025, 1, 1), "0.0015"),
        ("smart_metering_entity", date(2021, 5, 1), "0.57"),
        ("threshold_summer", date(2022, 7, 1), "600"),
        ("stretch_most", date(2040, 1, 1), "0.006"),
        ("inflation", date(2027, 1, 1), None),
        ("wholesale_market", date(2027, 1, 1), None),
    ],
)
def test_what_is_known_is_built_in_and_nothing_is_invented(name, day, value):
    found = all_parameters().on(name, day)
    assert (found and str(found.value)) == value


def test_factors_far_from_the_last_known_are_noted_and_the_missing_value_is_named_once(warehouse, tmp_path):
    path = application(tmp_path, 0, "7.30", "3.00")
    out = warehouse.run(path, application(tmp_path, 1, "3.70")).out
    assert warehouse.rows("SELECT check_id, severity, filed, expected FROM findings ORDER BY ALL") == [
        ("reference.price_cap", "note", 3, Decimal("0.6")),
        ("reference.unknown_year", "note", Decimal("7.3"), Decimal("3.7")),
    ]
    assert out.count("Missing parameters for 2027: inflation") == 1
    assert "Missing parameters" not in warehouse.run(path).out

    lines = out[out.index("  [[period]]") : out.index("Files:")].replace("inflation = ...", "inflation = 0.073")
    (tmp_path / "own").mkdir()
    (tmp_path / "own" / "2027.toml").write_text(lines)
    assert "Missing parameters" not in warehouse.run(path, "--parameters", tmp_path / "own").out
    assert warehouse.column("SELECT check_id FROM findings") == ["reference.price_cap"]


def test_other_distributors_bear_a_new_value_out_and_show_up_the_odd_one(warehouse, tmp_path):
    warehouse.run(
        *(application(tmp_path, number, each) for number, each in enumerate(("3.20", "3.20", "3.20", "2.30")))
    )
    ((filed, expected, message),) = warehouse.rows("SELECT filed, expected, message FROM findings")
    assert (filed, expected) == (Decimal("2.3"), Decimal("3.2"))
    assert message.endswith("The last known is 3.70%, until 2026-12-31. Other distributors have 3.20% (3).")


def test_nothing_found_says_which_checks_could_not_run(warehouse, tmp_path):
    warehouse.run(tariff(tmp_path / "order.txt"), "--ldc", "Example Mill Hydro Inc.")
    index = html.unescape((warehouse.reports / "index.html").read_text(encoding="utf-8"))
    assert 'class="badge clean">Nothing found' in index
    assert "Could not run, or not in full: Proposed rates from current ones; Bill impacts" in index
