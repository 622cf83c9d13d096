"""Deferral accounts and their riders in real filings. Expected figures are printed in them."""

from decimal import Decimal

import pytest
from harness import HORIZON, KINGSTON, causes_of, comparisons_of, edited, filing_of
from topic_cases import number, of_riders

pytestmark = pytest.mark.xdist_group("riders")

WORKFORM_BEGINS = 2990


def workform(text):
    """Kingston's workform alone, on its own line numbers."""
    return "\n" * WORKFORM_BEGINS + "\n".join(text.split("\n")[WORKFORM_BEGINS:])


@pytest.fixture(scope="module")
def real(shared):
    return {name: of_riders(comparisons_of(shared / name)) for name in (KINGSTON, HORIZON)}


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
        (HORIZON, "rider.to_tariff", "0.3387"),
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
        (HORIZON, 495, "0.0158", "0.0153"),
    ],
)
def test_one_changed_digit_raises_one_finding_at_its_place(shared, name, line, right, wrong):
    text = edited(shared / name, line, right, wrong)
    [cause] = of_riders(causes_of(workform(text) if name == KINGSTON else text))
    assert (cause.source.line, abs(cause.filed)) == (line, number(wrong))


@pytest.mark.parametrize(
    ("name", "line", "right", "wrong", "check"),
    [
        (KINGSTON, 3441, "Two", "One", "rider.recovery_period"),
        (KINGSTON, 3445, "2012", "2011", "rider.end_date"),
        (KINGSTON, 2315, "April 30, 2012", "April 30, 2010", "rider.end_date"),
        (KINGSTON, 853, "0.202190", "0.202790", "rider.carried"),
        (HORIZON, 495, "December 31, 2012", "December 31, 2013", "rider.end_date"),
    ],
)
def test_a_wrong_period_date_or_copy_raises_one_finding(shared, name, line, right, wrong, check):
    [cause] = of_riders(causes_of(edited(shared / name, line, right, wrong)))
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
    ],
)
def test_clipped_digits_are_never_a_finding(shared, name, line, whole, clipped):
    text = edited(shared / name, line, whole, clipped)
    assert of_riders(causes_of(workform(text) if name == KINGSTON else text)) == []
