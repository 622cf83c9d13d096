"""Deferral accounts, class riders and forgone revenue. Expected figures are printed in their filings."""

from decimal import Decimal

import pytest
from harness import HORIZON, KINGSTON, causes_of, comparisons_of, edited, filing_of
from specimen.pages import Mistake, Sheet
from specimen.rider_sheets import deferral_application, forgone_revenue_order
from specimen.writers import FORMATS, write

pytestmark = pytest.mark.xdist_group("riders")

OURS = ("deferral.", "rider.", "forgone.", "movement.")
WORKFORM_BEGINS = 2990


def ours(comparisons):
    return [each for each in comparisons if each.check.id.startswith(OURS)]


def workform(text):
    """Kingston's workform alone, on its own line numbers."""
    return "\n" * WORKFORM_BEGINS + "\n".join(text.split("\n")[WORKFORM_BEGINS:])


def number(text):
    return Decimal(text.replace(",", ""))


@pytest.fixture(scope="module")
def real(shared):
    return {name: ours(comparisons_of(shared / name)) for name in (KINGSTON, HORIZON)}


def test_nothing_in_the_real_filings_differs_or_is_doubted(real):
    assert {each.verdict for found in real.values() for each in found} == {"agrees", "rounding", "not_checked"}


@pytest.mark.parametrize(
    ("name", "check", "figure"),
    [
        (KINGSTON, "deferral.continuity", "-1,950,854"),
        (KINGSTON, "deferral.interest_rate", "1.1307"),
        (KINGSTON, "deferral.interest_rate", "0.1808"),
        (KINGSTON, "deferral.projected_interest", "10,789"),
        (KINGSTON, "deferral.claim_per_kwh", "-0.002396"),
        (KINGSTON, "deferral.allocation", "-547,528"),
        (KINGSTON, "deferral.allocation", "62,339"),
        (KINGSTON, "deferral.rider", "-0.00290"),
        (KINGSTON, "deferral.clearance", "56,959"),
        (KINGSTON, "rider.to_tariff", "-0.53981"),
        (KINGSTON, "rider.recovery_period", "2"),
        (HORIZON, "forgone.months", "3"),
        (HORIZON, "forgone.revenue", "1,139,834"),
        (HORIZON, "forgone.total", "3,508,618"),
        (HORIZON, "rider.to_tariff", "6,894.47"),
        (HORIZON, "rider.to_tariff", "0.3387"),
        (HORIZON, "rider.recovery_period", "5"),
    ],
)
def test_a_filed_figure_is_recomputed(real, name, check, figure):
    assert any((each.check.id, each.filed, each.recomputed) == (check, *[number(figure)] * 2) for each in real[name])


def test_hidden_digits_are_rounding(real):
    rounded = {each.filed for each in real[HORIZON] if each.verdict == "rounding"}
    assert {Decimal("-0.0967"), 49753} <= rounded


def test_what_is_cut_off_is_named_and_not_checked(shared, real):
    [closing] = [each for each in real[KINGSTON] if each.item == "closing principal in the 2007 continuity schedule"]
    assert (closing.verdict, closing.message) == ("not_checked", "missing: the closing principal, which is cut off")
    unread = filing_of(workform((shared / KINGSTON).read_text(encoding="utf-8"))).unread
    assert any(str(part).startswith("the 2007 continuity schedule, line 3219: it is cut off") for part in unread)


def test_a_figure_clipped_at_the_edge_of_the_page_is_not_read(real):
    assert 75 not in [each.filed for each in real[KINGSTON] if each.source.line == 3045]  # It was 751.


@pytest.mark.parametrize(
    ("name", "line", "right", "wrong"),
    [
        (KINGSTON, 3040, "87,619", "87,679"),
        (KINGSTON, 3069, "2,494,996", "2,494,696"),
        (KINGSTON, 3091, "95,698,352", "95,698,852"),
        (KINGSTON, 3092, "725,580", "725,530"),
        (KINGSTON, 3148, "134", "184"),
        (KINGSTON, 3261, "414,633", "414,683"),
        (KINGSTON, 3302, "0.0822", "0.0828"),
        (KINGSTON, 3311, "1.1307", "1.1309"),
        (KINGSTON, 3317, "22,058", "22,658"),
        (KINGSTON, 3321, "1,132,744", "1,132,144"),
        (KINGSTON, 3344, "0.002396", "0.002398"),
        (KINGSTON, 3358, "789,999", "789,099"),
        (KINGSTON, 3387, "51,406", "51,496"),
        (KINGSTON, 3404, "547,528", "547,598"),
        (KINGSTON, 3451, "0.05373", "0.05378"),
        (KINGSTON, 3472, "132,881", "132,831"),
        (HORIZON, 114, "0.1636", "0.1686"),
        (HORIZON, 119, "0.6033", "0.6038"),
        (HORIZON, 131, "0.0158", "0.0153"),
        (HORIZON, 158, "25.76", "25.78"),
        (HORIZON, 495, "0.0158", "0.0153"),
        (HORIZON, 803, "12.68", "12.63"),
        (HORIZON, 818, "2.89", "2.83"),
        (HORIZON, 825, "3,508,618", "3,508,678"),
    ],
)
def test_one_changed_digit_raises_one_finding_at_its_place(shared, name, line, right, wrong):
    text = edited(shared / name, line, right, wrong)
    [cause] = ours(causes_of(workform(text) if name == KINGSTON else text))
    assert (cause.source.line, abs(cause.filed)) == (line, number(wrong))


@pytest.mark.parametrize(
    ("name", "line", "right", "wrong", "check"),
    [
        (KINGSTON, 3441, "Two", "One", "rider.recovery_period"),
        (KINGSTON, 3445, "2012", "2011", "rider.end_date"),
        (KINGSTON, 2315, "April 30, 2012", "April 30, 2010", "rider.end_date"),
        (KINGSTON, 853, "0.202190", "0.202790", "rider.carried"),
        (HORIZON, 802, "3 Month", "4 Month", "forgone.months"),
        (HORIZON, 802, "F/A/5", "F/A/6", "rider.recovery_period"),
        (HORIZON, 485, "December 31, 2011", "December 31, 2012", "rider.end_date"),
        (HORIZON, 495, "December 31, 2012", "December 31, 2013", "rider.end_date"),
    ],
)
def test_a_wrong_period_date_or_copy_raises_one_finding(shared, name, line, right, wrong, check):
    [cause] = ours(causes_of(edited(shared / name, line, right, wrong)))
    assert (cause.source.line, cause.check.id) == (line, check)


def test_a_row_lost_from_the_text_accuses_no_total(shared):
    lines = (shared / KINGSTON).read_text(encoding="utf-8").split("\n")
    assert lines.pop(3357).startswith("General Service 50")
    assert causes_of(workform("\n".join(lines))) == []


@pytest.mark.parametrize(
    ("name", "line", "whole", "clipped"),
    [
        (KINGSTON, 3316, "1,013,195", "1,013"),
        (KINGSTON, 3451, "0.05373", "0.053"),
        (KINGSTON, 3473, "342,818", "342,81"),
        (HORIZON, 126, "0.0016", "0.001"),
        (HORIZON, 818, "0.92", "0.9"),
    ],
)
def test_clipped_digits_are_never_a_finding(shared, name, line, whole, clipped):
    text = edited(shared / name, line, whole, clipped)
    assert ours(causes_of(workform(text) if name == KINGSTON else text)) == []


def test_a_table_that_a_pdf_splits_across_pages_is_joined(tmp_path):
    [sheet] = [sheet for sheet in deferral_application() if sheet.name == "DVA F1.1"]
    right = Sheet("right", [[None, *row[6:]] for row in sheet.rows if row[6:]])
    write([Sheet("left", [row[:6] for row in sheet.rows]), right], tmp_path / "split.pdf")
    riders = [each for each in comparisons_of(tmp_path / "split.pdf") if each.check.id == "deferral.rider"]
    assert len(riders) == 5 and {each.verdict for each in riders} <= {"agrees", "rounding"}


def written(sheets, path, only=""):
    return write([sheet for sheet in sheets if sheet.name.startswith(only)], path)


@pytest.mark.parametrize("suffix", FORMATS)
@pytest.mark.parametrize("build", [deferral_application, forgone_revenue_order])
def test_a_clean_filing_is_read_whole_and_agrees_in_every_format(build, suffix, tmp_path):
    places = write(build(), path := tmp_path / f"clean{suffix}")
    comparisons = ours(comparisons_of(path))
    assert filing_of(path).unread == []
    # Only the current rates of the forgone revenue have nothing to be held against.
    assert {each.item.split()[0] for each in comparisons if each.verdict not in ("agrees", "rounding")} <= {"current"}
    derived = ("/closing", "/claim", "/rider", "/total", "/subtotal", "/revenue", "/deferral")
    keys = [key for key in places if key.startswith(("deferral/", "forgone/")) and key.endswith(derived)]
    unchecked = {places[key] for key in keys if "earlier" not in key} - {str(each.source) for each in comparisons}
    assert keys and not unchecked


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
        "forgone/revenue/Large Use/volumetric/volume",
        "forgone/list/Sentinel Lighting/volumetric",
    ],
)
def test_a_planted_mistake_is_one_finding_whether_or_not_it_is_carried(key, carried, tmp_path):
    mistakes = {key: Mistake(lambda value: value * Decimal("1.1"), carried)}
    if key.startswith("deferral"):
        places = written(deferral_application(mistakes), path := tmp_path / "planted.xlsx", "DVA")
    else:
        places = written(forgone_revenue_order(mistakes), path := tmp_path / "planted.xlsx")
    [cause] = causes_of(path)
    assert str(cause.source) == places[key]


def test_allocating_by_rounded_shares_is_one_finding(tmp_path):
    names = ("Residential", "General Service Less Than 50 kW", "Large Use")
    rounding = Mistake(lambda share: round(share, 3), carried=True)
    written(
        deferral_application({f"deferral/by 1590/{name}/share": rounding for name in names}), tmp_path / "a.txt", "DVA"
    )
    [cause] = causes_of(tmp_path / "a.txt")
    assert (cause.check.id, cause.likely_cause) == ("deferral.allocation", "a rounded share")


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


def test_riders_for_a_claim_within_the_threshold_are_noted(tmp_path):
    tenfold = Mistake(lambda kwh: kwh * 10, carried=True)
    written(deferral_application({"deferral/determinants/Residential/kWh": tenfold}), tmp_path / "a.txt", "DVA")
    assert [cause.check.id for cause in causes_of(tmp_path / "a.txt")] == ["deferral.threshold"]
