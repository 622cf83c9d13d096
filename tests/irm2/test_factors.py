"""The K-factor, tax and capital tax worksheets."""

from dataclasses import replace
from decimal import Decimal

import pytest
from harness import KINGSTON, OAKVILLE, causes_of, comparisons_of, edited, filing_of
from specimen.factor_sheets import full_model
from specimen.made_up import made_up_application
from specimen.pages import Mistake
from specimen.writers import FORMATS, write
from topic_cases import ONE_CLASS


def of_factors(comparisons, *verdicts):
    return [each for each in comparisons if each.check.id.startswith("factor.") and each.verdict in verdicts]


def test_oakvilles_worksheets_hold_and_its_tax_factor_is_noted_once(shared):
    comparisons = comparisons_of(shared / OAKVILLE)
    [note] = of_factors(comparisons, "differs", "not_checked")
    assert (note.check.severity, note.filed, note.recomputed) == ("note", Decimal("-0.3"), Decimal("-0.231"))
    lost = [(each.source.line, each.message) for each in of_factors(comparisons, "doubtful")]
    assert sorted(lost) == [(line, "its accounting minus was lost in the text") for line in (759, 760)]
    applied = {each.item: each.recomputed for each in of_factors(comparisons, "agrees") if "uniform" in each.item}
    assert applied == {
        "uniform K-factor percentage": Decimal("-0.5"),
        "uniform tax percentage": Decimal("-0.3"),
        "uniform network percentage": 11,
        "uniform connection percentage": 5,
    }


def test_kingstons_damaged_worksheets_are_checked_as_far_as_they_can_be_read(shared):
    comparisons = comparisons_of(shared / KINGSTON)
    assert of_factors(comparisons, "differs") == []
    agreed = {each.item: each.recomputed for each in of_factors(comparisons, "agrees")}
    assert agreed["2010 K-factor"] == agreed["uniform K-factor percentage"] == Decimal("-0.4")
    assert agreed["capital tax for the rate year (section B)"] == 13_702
    assert agreed["uniform capital tax percentage"] == Decimal("-0.276")
    assert "missing: 2010 tax factor on its worksheet" in [
        each.message for each in of_factors(comparisons, "not_checked")
    ]
    assert any("the columns after 2008 are cut off" in str(note) for note in filing_of(shared / KINGSTON).unread)


@pytest.mark.parametrize(
    ("name", "line", "right", "wrong"),
    [
        (OAKVILLE, 663, "9.00%", "9.10%"),
        (OAKVILLE, 665, "108,603,990", "108,603,910"),
        (OAKVILLE, 759, "131,359.69", "131,859.69"),
        (OAKVILLE, 763, "-0.5%", "-0.6%"),
        (OAKVILLE, 874, "33.00%", "38.00%"),
        (OAKVILLE, 879, "-0.300%", "-0.400%"),
        (KINGSTON, 563, "9,862,785.35", "9,862,185.35"),
        (KINGSTON, 527, "2,096,114.42", "4,096,114.42"),
        (KINGSTON, 703, "69,807", "69,897"),
    ],
)
def test_a_changed_digit_on_a_real_worksheet_raises_one_finding_there(shared, name, line, right, wrong):
    causes = causes_of(edited(shared / name, line, right, wrong), "error", "warning")
    already = (1151, 1689) if name == KINGSTON else ()  # its summary of changes and its loss factor
    [cause] = [cause for cause in causes if cause.source.line not in already]
    assert (cause.source.line, abs(cause.recomputed)) == (line, abs(Decimal(right.strip("%").replace(",", ""))))


@pytest.mark.parametrize(("year", "suffix"), [(2009, ".pdf"), *((2010, suffix) for suffix in FORMATS)])
def test_clean_worksheets_and_summaries_are_wholly_checked_in_every_format(tmp_path, year, suffix):
    application, path = made_up_application(1, year), tmp_path / f"filing{suffix}"
    write(full_model(replace(application, classes=application.classes[:1])), path)
    ours = [each for each in comparisons_of(path) if each.check.id.startswith(("factor.", "summary."))]
    assert [
        each.message for each in ours if each.verdict not in ("agrees", "rounding") and each.check.severity != "note"
    ] == []
    expected = {"factor.k_factor", "factor.tax", "factor.applied", "summary.changes", "summary.threshold_table"}
    assert expected | ({"factor.capital_tax"} if year == 2010 else set()) <= {each.check.id for each in ours}


@pytest.mark.parametrize("carried", [False, True])
@pytest.mark.parametrize(
    ("key", "suffix"),
    [
        ("K/2008/cost", ".xlsx"),
        ("K/2010/factor", ".pdf"),
        ("tax/grossed up/3", ".txt"),
        ("OCT worksheet/B/factor", ".xls"),
        ("PILs/uniform/fixed", ".txt"),
    ],
)
def test_a_wrong_line_is_one_error_whether_or_not_it_reaches_the_tariff(tmp_path, key, suffix, carried):
    path = tmp_path / f"filing{suffix}"
    places = write(full_model(ONE_CLASS, {key: Mistake(lambda value: value * 2, carried)}), path)
    [cause] = causes_of(path, "error", "warning")
    assert (str(cause.source), cause.check.severity) == (places[key], "error")


CAPITAL_TAX = """Ontario Capital Tax Adjustment Worksheet
Section A
Rate Base	40,000,000	40,000,000	40,000,000
Less: Exemption	10,000,000	15,000,000	15,000,000
Deemed Taxable Capital	30,000,000	25,000,000	25,000,000
OCT Rate	0.300%	0.225%	0.150%
Net Amount	90,000	56,250	37,500	-18,750
Base Revenue Requirement	10,000,000	10,000,000	10,000,000
C = A/B	0.900%	0.563%	0.375%	-0.188%
Section B
Taxable Capital	50,000,000	50,000,000	50,000,000
Deduction from taxable capital	10,000,000	15,000,000	15,000,000
Net Taxable Capital	40,000,000	35,000,000	35,000,000
Rate	0.300%	0.225%	{rate}
Ontario Capital Tax (Deductible)	120,000	78,750	26,250	-52,500
Base Revenue Requirement	10,000,000	10,000,000	10,000,000
	1.200%	0.788%	0.263%	-0.525%
Ontario Capital Tax (per 2006 model)	{on_file}	{factor}
"""


@pytest.mark.parametrize(
    ("rate", "on_file", "factor", "expected"),
    [
        ("0.150%", "90,000", "-0.188%", []),
        ("0.150%", "120,000", "-0.525%", []),
        ("0.075%", "120,000", "-0.525%", []),
        ("0.150%", "90,000", "-0.525%", [Decimal("-0.188")]),
    ],
)
def test_the_capital_tax_section_that_applies_gives_the_tax_on_file(rate, on_file, factor, expected):
    causes = causes_of(CAPITAL_TAX.format(rate=rate, on_file=on_file, factor=factor))
    assert [cause.recomputed for cause in causes] == expected
