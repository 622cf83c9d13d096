"""Forgone revenue and its riders. Horizon's expected figures are printed in its filing."""

from decimal import Decimal

import pytest
from harness import HORIZON, causes_of, comparisons_of, edited, filing_of
from specimen.pages import Mistake
from specimen.rider_sheets import forgone_revenue_order
from specimen.writers import FORMATS, write
from topic_cases import number, of_riders, unsettled_and_unchecked, written_sheets

pytestmark = pytest.mark.xdist_group("forgone revenue")


@pytest.fixture(scope="module")
def horizon(shared):
    return of_riders(comparisons_of(shared / HORIZON))


@pytest.mark.parametrize(
    ("check", "figure"),
    [
        ("forgone.months", "3"),
        ("forgone.revenue", "1,139,834"),
        ("forgone.total", "3,508,618"),
        ("rider.to_tariff", "6,894.47"),
        ("rider.recovery_period", "5"),
    ],
)
def test_a_filed_figure_is_recomputed(horizon, check, figure):
    assert any((each.check.id, each.filed, each.recomputed) == (check, *[number(figure)] * 2) for each in horizon)


@pytest.mark.parametrize(
    ("line", "right", "wrong"),
    [
        (158, "25.76", "25.78"),
        (803, "12.68", "12.63"),
        (818, "2.89", "2.83"),
        (825, "3,508,618", "3,508,678"),
    ],
)
def test_one_changed_digit_raises_one_finding_at_its_place(shared, line, right, wrong):
    text = edited(shared / HORIZON, line, right, wrong)
    [cause] = of_riders(causes_of(text))
    assert (cause.source.line, abs(cause.filed)) == (line, number(wrong))


@pytest.mark.parametrize(
    ("line", "right", "wrong", "check"),
    [
        (802, "3 Month", "4 Month", "forgone.months"),
        (802, "F/A/5", "F/A/6", "rider.recovery_period"),
        (485, "December 31, 2011", "December 31, 2012", "rider.end_date"),
    ],
)
def test_a_wrong_period_date_or_copy_raises_one_finding(shared, line, right, wrong, check):
    [cause] = of_riders(causes_of(edited(shared / HORIZON, line, right, wrong)))
    assert (cause.source.line, cause.check.id) == (line, check)


def test_clipped_digits_are_never_a_finding(shared):
    assert of_riders(causes_of(edited(shared / HORIZON, 818, "0.92", "0.9"))) == []


@pytest.mark.parametrize("suffix", FORMATS)
def test_a_clean_filing_is_read_whole_and_agrees_in_every_format(suffix, tmp_path):
    places = write(forgone_revenue_order(), path := tmp_path / f"clean{suffix}")
    assert filing_of(path).unread == []
    unsettled, unchecked = unsettled_and_unchecked(path, places)
    assert unsettled <= {"current"}  # Only the current rates have nothing to be held against.
    assert not unchecked


@pytest.mark.parametrize("carried", [False, True])
@pytest.mark.parametrize(
    "key",
    [
        "forgone/revenue/Large Use/volumetric/volume",
        "forgone/list/Sentinel Lighting/volumetric",
    ],
)
def test_a_planted_mistake_is_one_finding_whether_or_not_it_is_carried(key, carried, tmp_path):
    mistakes = {key: Mistake(lambda value: value * Decimal("1.1"), carried)}
    places = written_sheets(forgone_revenue_order(mistakes), path := tmp_path / "planted.xlsx")
    [cause] = causes_of(path)
    assert str(cause.source) == places[key]
