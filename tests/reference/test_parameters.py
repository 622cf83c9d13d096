"""Dated reference values, and a user's own."""

import csv
import subprocess
import sys
from datetime import date
from decimal import Decimal

import pytest

from ratecheck.flows.own_files import files_in
from ratecheck.model.errors import RatecheckError
from ratecheck.transforms.parameters import KINDS, all_parameters, fingerprint

NEXT_YEAR = """[[period]]
from = 2027-01-01
to = 2027-12-31
source = "A letter"
confirmed = true
rural_protection = 0.0007
"""


@pytest.fixture
def own(tmp_path):
    return tmp_path / "own.toml"


def files(own):
    return files_in(own and own.parent, "parameters")


def value(name, day, own=None):
    found = all_parameters(files(own)).on(name, date.fromisoformat(day))
    return found and str(found.value)


def test_a_value_holds_from_its_first_day_to_its_last_and_no_longer():
    assert [value("rebate", day) for day in ("2025-10-31", "2025-11-01", "2026-10-31")] == ["0.131", "0.235", "0.235"]
    assert [value("rural_protection", day) for day in ("2026-12-31", "2027-01-01")] == ["0.0006", None]


def test_every_parameter_has_a_built_in_value():
    assert {found.name for found in all_parameters().values} == set(KINDS)


def test_prices_are_the_published_ones_but_for_the_lower_tier_that_the_oeb_contradicts(shared):
    differing = []
    for file, names in (("tou", ("tou_off_peak", "tou_mid_peak", "tou_on_peak")), ("tiered", ("tier_1", "tier_2"))):
        for day, *cents in list(csv.reader((shared / f"reference/rpp_{file}.csv").read_text().splitlines()))[1:]:
            for name, price in zip(names, cents, strict=False):
                if day >= "2006-05-01" and Decimal(value(name, day)) * 100 != Decimal(price):
                    differing.append((name, day, value(name, day)))
    assert differing == [("tier_1", "2025-11-01", "0.120")]


def test_a_user_adds_a_year_and_overrides_part_of_another(own):
    own.write_text(NEXT_YEAR.replace("2027-01-01", "2026-07-01"))
    days = ("2026-06-30", "2026-07-01", "2027-12-31", "2028-01-01")
    assert [value("rural_protection", day, own) for day in days] == ["0.0006", "0.0007", "0.0007", None]


def test_a_new_year_changes_only_the_fingerprints_of_its_own_documents(own):
    days = (None, date(2010, 5, 1), date(2026, 5, 1), date(2027, 1, 1))
    before = [fingerprint(day, files(own)) for day in days]
    own.write_text(NEXT_YEAR)
    assert [fingerprint(day, files(own)) == was for day, was in zip(days, before, strict=True)] == [
        True,
        True,
        True,
        False,
    ]


def test_a_parameter_that_only_prices_bills_changes_no_fingerprint(own):
    before = fingerprint(date(2027, 1, 1), files(own))
    own.write_text(NEXT_YEAR.replace("rural_protection = 0.0007", "distribution_cap = 44.10"))
    assert fingerprint(date(2027, 1, 1), files(own)) == before


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("from = 2027-01-01\n", "", "needs `from`"),
        ("2027-12-31", '"2027-12-31"', "without quotes"),
        ("2027-12-31", "2026-12-31", "before it starts"),
        ('"A letter"', '""', "needs `source`"),
        ("true", '"yes"', "true or false"),
        ("rural_protection", "rural_protecton", "Did you mean `rural_protection`"),
        ("0.0007", "0.07", "from 0 to 0.05"),
        ("0.0007", "nan", "must be a number"),
        ("0.0007", '"0.0007"', "must be a number"),
        ("rural_protection = 0.0007", "", "gives no parameter"),
        ("[[period]]", "[period]", r"under a \[\[period\]\] heading"),
        ("[[period]]", "[[period", "not valid TOML"),
        ("0.0007\n", "0.0007\n" + NEXT_YEAR, "on 2027-01-01 is already given"),
    ],
)
def test_a_bad_file_is_refused_with_its_name_and_the_cause(own, old, new, cause):
    own.write_text(NEXT_YEAR.replace(old, new))
    with pytest.raises(RatecheckError, match=rf"own\.toml.*{cause}"):
        all_parameters(files(own))


def test_a_folder_that_is_not_there_is_refused(tmp_path):
    with pytest.raises(RatecheckError, match=r"absent.*RATECHECK_PARAMETERS must name a folder"):
        files_in(tmp_path / "absent", "parameters")


def test_a_fingerprint_needs_no_heavy_library():
    program = "import sys, ratecheck.transforms.parameters as p; p.fingerprint(None); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout.split()
    assert not {"polars", "pandas", "duckdb", "prefect", "great_expectations"} & set(loaded)
