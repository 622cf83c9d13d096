"""Deferral accounts, their allocation to the classes and their riders, in made-up filings."""

from decimal import Decimal

import pytest
from harness import causes_of, comparisons_of, filing_of
from specimen.pages import Mistake, Sheet
from specimen.rider_sheets import deferral_application
from specimen.writers import FORMATS, write
from topic_cases import unsettled_and_unchecked, written_sheets


@pytest.mark.parametrize("suffix", FORMATS)
def test_a_clean_filing_is_read_whole_and_agrees_in_every_format(suffix, tmp_path):
    places = write(deferral_application(), path := tmp_path / f"clean{suffix}")
    assert filing_of(path).unread == []
    unsettled, unchecked = unsettled_and_unchecked(path, places)
    assert not unsettled
    assert not unchecked


def test_a_table_that_a_pdf_splits_across_pages_is_joined(tmp_path):
    [sheet] = [sheet for sheet in deferral_application() if sheet.name == "DVA F1.1"]
    right = Sheet("right", [[None, *row[6:]] for row in sheet.rows if row[6:]])
    write([Sheet("left", [row[:6] for row in sheet.rows]), right], tmp_path / "split.pdf")
    riders = [each for each in comparisons_of(tmp_path / "split.pdf") if each.check.id == "deferral.rider"]
    assert len(riders) == 5 and {each.verdict for each in riders} <= {"agrees", "rounding"}


@pytest.mark.parametrize("carried", [False, True])
@pytest.mark.parametrize(
    "key",
    [
        "deferral/2007/LV Variance Account/closing",
        "deferral/2008/RSVA - Power (Global Adjustment Sub-account)/opening interest",
        "deferral/final/Recovery of Regulatory Asset Balances/projected 2009",
        "deferral/by kWh/Large Use/1550",
        "deferral/by 1590/Residential/share",
        "deferral/rider/Large Use/rider",
        "deferral/clearance/LV Variance Account/interest",
    ],
)
def test_a_planted_mistake_is_one_finding_whether_or_not_it_is_carried(key, carried, tmp_path):
    mistakes = {key: Mistake(lambda value: value * Decimal("1.1"), carried)}
    places = written_sheets(deferral_application(mistakes), path := tmp_path / "planted.xlsx", "DVA")
    [cause] = causes_of(path)
    assert str(cause.source) == places[key]


def test_allocating_by_rounded_shares_is_one_finding(tmp_path):
    names = ("Residential", "General Service Less Than 50 kW", "Large Use")
    rounding = Mistake(lambda share: round(share, 3), carried=True)
    written_sheets(
        deferral_application({f"deferral/by 1590/{name}/share": rounding for name in names}), tmp_path / "a.txt", "DVA"
    )
    [cause] = causes_of(tmp_path / "a.txt")
    assert (cause.check.id, cause.likely_cause) == ("deferral.allocation", "a rounded share")


def test_riders_for_a_claim_within_the_threshold_are_noted(tmp_path):
    tenfold = Mistake(lambda kwh: kwh * 10, carried=True)
    written_sheets(deferral_application({"deferral/determinants/Residential/kWh": tenfold}), tmp_path / "a.txt", "DVA")
    assert [cause.check.id for cause in causes_of(tmp_path / "a.txt")] == ["deferral.threshold"]


VOLUMES = """Rate Class and 2008 Billing Determinants
Rate Class\tBilled Customers\tBilled kWh\tBilled kW\tBilled kWh for Non-RPP customers
Residential\t1,000\t10,000,000\t0\t2,000,000
General Service 50 to 4,999 kW\t20\t8,000,000\t20,000\t4,000,000
Total\t1,020\t18,000,000\t20,000\t6,000,000
Calculation of Global Adjustment Rate Rider
Rate Rider Recovery Period - Years\tOne
Rate Class\tVol Metric\t{}\tAllocated Balance\tRate Rider
Residential\tkWh\t{}\t4,000\t{}
General Service 50 to 4,999 kW\tkW\t{}\t8,000\t{}
"""


@pytest.mark.parametrize(
    ("cells", "checks"),
    [
        (("Billed kW / kWh", "2,000,000", "0.0020", "10,000", "0.8000"), []),
        (("Billed kW / kWh", "10,000,000", "0.0004", "20,000", "0.4000"), ["deferral.non_rpp_volume"]),
        (("Non-RPP kW / kWh", "10,000,000", "0.0004", "20,000", "0.4000"), ["deferral.non_rpp_volume"]),
        (("kW / kWh\tNon-RPP kW / kWh", "10,000,000\t2,000,000", "0.0020", "20,000\t10,000", "0.8000"), []),
        (("kW / kWh\tNon-RPP kW / kWh", "10,000,000\t2,000,000", "0.0004", "20,000\t10,000", "0.4000"),
         ["deferral.non_rpp_volume"]),
    ],
)  # fmt: skip
def test_a_rider_for_non_rpp_customers_must_be_divided_by_their_volume(cells, checks):
    assert [cause.check.id for cause in causes_of(VOLUMES.format(*cells))] == checks
