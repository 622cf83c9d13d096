"""One cause, one finding; and no finding for a bad read."""

from decimal import ROUND_DOWN, Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ratecheck.model.comparison import Check
from ratecheck.model.figure import Figure, Source, round_half_up
from ratecheck.transforms.engine.judge import judge
from ratecheck.transforms.engine.rules import Rule
from ratecheck.transforms.engine.slips import slip_between
from ratecheck.transforms.engine.terms import exact, rounded, shown

CHECK = Check("test.step", "error", "A step", "")
amounts = st.decimals(-(10**7), 10**7, places=6)
seeded = settings(derandomize=True, deadline=None, database=None)


def figure(text, line=1, **marks):
    return Figure(text, Decimal(text), len(text.partition(".")[2]), Source(line=line), **marks)


def small_bill(rate="0.0125", line="10.00", total="20.25", tax="1.01", **marks):
    """800 kWh at a rate, plus 10.25, taxed at 5%; and the rate printed once more."""
    rate, line, total, tax = (figure(text, at, **marks) for at, text in enumerate((rate, line, total, tax), 1))
    return judge(
        [
            Rule(CHECK, None, "tax", tax, exact(total, "total") * Decimal("0.05")),
            Rule(CHECK, None, "line", line, exact(rate, "rate") * 800),
            Rule(CHECK, None, "total", total, exact(line, "line") + Decimal("10.25")),
            Rule(CHECK, None, "copy", figure("0.0125", 5), exact(rate, "rate")),
        ]
    ).comparisons


def flagged(comparisons, verdict="differs"):
    return [
        (each.source.line, str(each.filed), str(each.recomputed)) for each in comparisons if each.verdict == verdict
    ]


def test_a_sound_bill_agrees_throughout():
    assert {each.verdict for each in small_bill()} == {"agrees"}


def test_a_lone_typo_is_blamed_and_not_the_total_that_ignores_it():
    assert flagged(small_bill(line="18.00")) == [(2, "18.00", "10.00")]


def test_a_mistake_carried_onward_is_blamed_where_it_starts():
    assert flagged(small_bill(line="18.00", total="28.25", tax="1.41")) == [(2, "18.00", "10.00")]


def test_a_mistake_carried_part_of_the_way_is_still_one_finding():
    assert flagged(small_bill(line="18.00", total="28.25")) == [(2, "18.00", "10.00")]


def test_an_input_that_everything_else_contradicts_is_blamed_itself():
    assert flagged(small_bill(rate="0.0152")) == [(1, "0.0152", "0.0125")]


def test_two_mistakes_are_two_findings():
    assert flagged(small_bill(line="18.00", tax="7.01")) == [(2, "18.00", "10.00"), (4, "7.01", "1.01")]


def test_in_a_damaged_table_a_lone_figure_is_doubted_but_a_carried_one_is_blamed():
    lone, carried = small_bill(line="18.00", suspect=True), small_bill("0.0125", "18.00", "28.25", "1.41", suspect=True)
    assert (flagged(lone), flagged(lone, "doubtful")) == ([], [(2, "18.00", "10.00")])
    assert flagged(carried) == [(2, "18.00", "10.00")]


def test_ocr_that_nothing_bears_out_accuses_nobody():
    comparisons = small_bill(tax="7.01", ocr=True)
    assert (flagged(comparisons), flagged(comparisons, "doubtful")) == ([], [(4, "7.01", "1.01")])
    assert [each.figure.ocr for each in comparisons if each.item in ("line", "tax")] == [False, True]


def test_a_missing_input_is_named_and_never_taken_as_zero():
    [comparison] = judge([Rule(CHECK, None, "line", figure("0.00"), exact(None, "the rate") * 800)]).comparisons
    assert (comparison.verdict, comparison.message) == ("not_checked", "missing: the rate")


@pytest.mark.parametrize(("filed", "verdict"), [("-0.0966", "agrees"), ("-0.0967", "rounding"), ("-0.0968", "differs")])
def test_hidden_digits_widen_a_sum_by_just_their_worth(filed, verdict):
    term = shown(figure("-0.0952"), "one") + shown(figure("-0.0014"), "other")
    assert judge([Rule(CHECK, None, "sum", figure(filed), term)]).comparisons[0].verdict == verdict


def test_one_cent_on_a_tariff_rate_differs():
    rule = Rule(CHECK, None, "rate", figure("10.26"), rounded(exact(figure("10.254999"), "base"), 2), exact=True)
    assert flagged(judge([rule]).comparisons) == [(1, "10.26", "10.2500000000")]


@pytest.mark.parametrize(
    ("filed", "right", "slip"),
    [
        ("13.89", "13.98", "transposed digits"),
        ("0.0029", "-0.0029", "a dropped sign"),
        ("0.126", "0.0126", "a slipped decimal point"),
        ("28.00", "25.00", "one wrong digit"),
        ("27.41", "25.00", None),
    ],
)
def test_the_slip_is_named(filed, right, slip):
    assert slip_between(Decimal(filed), Decimal(right), 2) == slip


@seeded
@given(amounts, st.integers(0, 5))
def test_rounding_goes_to_the_nearest_and_halves_go_away_from_zero(value, places):
    scaled = abs(Fraction(value)) * 10**places
    nearest = Fraction(int(scaled + Fraction(1, 2)), 10**places)
    assert Fraction(round_half_up(value, places)) == (nearest if value >= 0 else -nearest)


@seeded
@given(amounts, amounts, amounts, st.integers(0, 4))
def test_figures_that_are_right_behind_their_display_never_differ(one, other, third, places):
    def displayed(value):
        return figure(f"{round_half_up(value, places):f}")

    term = shown(displayed(one), "one") * shown(displayed(other), "other") - shown(displayed(third), "third")
    [comparison] = judge([Rule(CHECK, None, "result", displayed(one * other - third), term)]).comparisons
    assert comparison.verdict in ("agrees", "rounding")


@seeded
@given(st.decimals(1, 10**5, places=2))
def test_a_figure_clipped_in_extracted_text_is_never_a_finding(value):
    clipped = figure(f"{value.quantize(Decimal('0.1'), ROUND_DOWN):f}")
    rule = Rule(CHECK, None, "amount", clipped, exact(figure(f"{value:f}"), "source"), places=2)
    assert flagged(judge([rule]).comparisons) == []


def test_a_typo_downstream_of_a_carried_mistake_is_a_finding_of_its_own():
    comparisons = small_bill(line="18.00", total="28.25", tax="1.47")
    assert flagged(comparisons) == [(2, "18.00", "10.00"), (4, "1.47", "1.41")]


@pytest.mark.parametrize(("total", "severity"), [("7.93", "warning"), ("12.57", None)])
def test_a_minus_dropped_in_text_is_only_a_warning_unless_the_total_shares_it(total, severity):
    rate, rider = figure("-0.0029"), figure("2.32", 2)
    rules = [
        Rule(CHECK, None, "rider", rider, exact(rate, "rate") * 800),
        Rule(CHECK, None, "total", figure(total, 3), exact(rider, "rider") + exact(figure("10.25"), "fixed")),
        Rule(CHECK, None, "rate", rate, exact(figure("-0.0029"), "tariff")),
    ]
    [found] = [each for each in judge(rules).comparisons if each.verdict == "differs"]
    assert (found.item, found.severity) == ("rider", severity)
