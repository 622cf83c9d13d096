"""The summaries of changes, the threshold tables and the manager's summary."""

import textwrap
from dataclasses import replace
from decimal import Decimal

import pytest
from harness import KINGSTON, OAKVILLE, causes_of, comparisons_of, edited, filing_of
from specimen.applications import KINGSTON_2010
from specimen.pages import Sheet
from specimen.rate_model import rate_model
from specimen.writers import write

pytestmark = pytest.mark.xdist_group("summaries")

# Kingston's figures under a made-up name: the residential bill for 800 kWh goes from 93.44 to 91.90.
APPLICATION = replace(
    KINGSTON_2010, ldc="Example Mills Hydro Inc.", docket="EB-2009-9902", classes=KINGSTON_2010.classes[:1]
)


def of_summaries(comparisons):
    return [each for each in comparisons if each.check.id.startswith("summary.")]


def test_kingstons_large_use_summary_is_one_warning_and_nothing_else_is_accused(shared):
    differing = [each for each in of_summaries(comparisons_of(shared / KINGSTON)) if each.verdict == "differs"]
    assert [(each.filed, each.recomputed) for each in differing] == [
        (Decimal("-0.26"), Decimal("3914.65")),
        (Decimal("-0.15"), Decimal("0.85")),
    ]
    assert len({(each.cause, each.check.severity, each.rate_class) for each in differing}) == 1


def test_oakvilles_summaries_hold_but_for_its_reversed_capital_structure(shared):
    rest = [
        each for each in of_summaries(comparisons_of(shared / OAKVILLE)) if each.verdict not in ("agrees", "rounding")
    ]
    assert {(each.verdict, each.check.severity, each.source.line) for each in rest} == {("differs", "note", 94)}
    assert len({each.cause for each in rest}) == 1


@pytest.mark.parametrize(
    ("name", "line", "right", "wrong"),
    [
        (OAKVILLE, 1752, "34.46", "34.96"),
        (OAKVILLE, 1916, "17.52", "17.62"),
        (OAKVILLE, 1894, "1,685", "1,635"),
        (OAKVILLE, 136, "1.59", "1.69"),
        (KINGSTON, 48, "1.54", "1.64"),
        (KINGSTON, 58, "April 30, 2012", "April 30, 2013"),
        (KINGSTON, 180, "0.002396", "0.002936"),
        (KINGSTON, 1306, "0.00", "0.30"),
        (KINGSTON, 1314, "0.5398", "0.5898"),
    ],
)
def test_a_changed_digit_in_a_real_summary_raises_one_warning_there(shared, name, line, right, wrong):
    causes = causes_of(edited(shared / name, line, right, wrong), "error", "warning")
    already = (1151, 1689) if name == KINGSTON else ()  # its summary of changes and its loss factor
    new = [cause for cause in causes if cause.source.line not in already]
    assert [(cause.source.line, cause.check.severity) for cause in new] == [(line, "warning")]


@pytest.mark.parametrize(("name", "lines"), [(KINGSTON, 212), (OAKVILLE, 157)])
def test_a_managers_summary_alone_accuses_no_one(shared, name, lines):
    text = "\n".join((shared / name).read_text(encoding="utf-8").split("\n")[:lines])
    assert {each.verdict for each in of_summaries(comparisons_of(text))} == {"not_checked"}


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    path = tmp_path_factory.mktemp("model") / "model.txt"
    write(rate_model(APPLICATION), path)
    return path.read_text()


def verdicts(summary, model):
    return [each.verdict for each in of_summaries(comparisons_of(f"Manager's Summary\n{summary}\n{model}"))]


@pytest.mark.parametrize(
    ("sentence", "right", "wrong"),
    [
        ("The model yields a K-factor of ({}%).", "0.4", "0.6"),
        ("Rates fall by a {}% K-factor reduction.", "0.4", "0.5"),
        ("Our PILs adjustment is a {} of 0.3 per cent.", "decrease", "rise"),
        ("The capital tax rate falls from 0.225% to 0.15%, giving an OCT adjustment of {}%.", "-0.28", "-0.38"),
        ("Net of rebalancing, the price cap adjustment is {}%.", "0.32", "0.42"),
        ("Rates follow inflation less productivity of {}%.", "1.0", "1.2"),
        ("We used a GDP-IPI of {}% as a placeholder.", "2.3", "2.1"),
        ("We propose RTSR changes of {}% for network service.", "3.5", "5.3"),
        ("We ask that the smart meter adder go from $0.26 to ${} a month.", "1.00", "2.00"),
        ("A residential customer using 800 kWh will see the monthly bill fall from $93.44 to ${}.", "91.90", "91.09"),
        ("The typical residential bill will be {}% lower.", "1.6", "2.6"),
        ("The delivery line of a residential bill decreases by {}%.", "5.2", "6.2"),
        ("The variance balances will be refunded over {} years.", "two", "three"),
        ("The deferral account rider stays in effect until {}.", "April 30, 2012", "April 30, 2011"),
        (
            "Total bills\nClass\tkWh\tCurrent\tProposed\tChange ($)\tChange (%)\n"
            "Residential\t800\t93.44\t91.90\t{}\t-1.6%",
            "(1.54)",
            "(1.45)",
        ),
    ],
)
def test_a_claim_is_read_however_it_is_worded(model, sentence, right, wrong):
    agreeing = verdicts(sentence.format(right), model)
    assert agreeing and set(agreeing) <= {"agrees", "rounding"}
    assert verdicts(sentence.format(wrong), model).count("differs") == 1


def test_what_is_not_claimed_of_this_application_is_not_held_against_it(model):
    summary = """In 2009 the K-factor was -0.5%.
If the rider were refunded over one year, the residential bill would fall by $3.98.
With a 1 year recovery, residential customers will see a monthly decrease of $3.98.
The Ontario capital tax is 0.15% of taxable capital.
The tax adjustment reflects a decrease of 0.5% in the federal tax rate.
The uniform transmission rate for network service went up by 11.3%.
The smart meter adder will increase a residential bill by $0.74 per month.
No residential customer will see a bill increase of more than 10%.
A residential customer using 1,500 kWh will see the bill fall by $3.60.
Our regulatory asset rate rider ends April 30, 2010.
The Board allows a new standard smart meter adder of $2.00, but we request $1.00."""
    assert set(verdicts(summary, model)) == {"not_checked"}


@pytest.mark.parametrize(("first", "second", "verdict"), [("5", "19", "agrees"), ("19", "5", "differs")])
def test_the_latest_summary_stands_wherever_it_is_in_the_file(model, first, second, verdict):
    letter = "October {}, 2009\nManager's Summary\nThe K-factor is {}%.\n" + "Further text.\n" * 5
    text = letter.format(first, "-0.7") + letter.format(second, "-0.4") + model
    assert sorted(each.verdict for each in of_summaries(comparisons_of(text))) == [verdict, "not_checked"]


def test_a_sentence_that_wraps_in_a_pdf_is_placed_at_its_figure(tmp_path):
    prose = (
        "Having entered the figures of the 2006 model on each of its worksheets, the applicant finds that the K-factor "
        "to be applied to the rates of all of its classes is -0.9% for the coming rate year."
    )
    summary = Sheet("Summary", [["Manager's Summary"], *([line] for line in textwrap.wrap(prose, 70))])
    write([summary, *rate_model(APPLICATION)], tmp_path / "filing.pdf")
    [cause] = causes_of(tmp_path / "filing.pdf", "error", "warning")
    assert (str(cause.source), cause.recomputed) == ("page 1, line 4", Decimal("-0.4"))


def test_a_summary_of_changes_with_an_unknown_line_is_not_accused_of_its_total():
    text = """	Fixed	Volumetric
Residential	($)	$/kWh
Current Tariff Rates	10.00	0.0100
K-Factor Adjust to Rates	-0.04	0.0000
Revenue to Cost Ratio	0.50	0.0005
Total Rate Rebalancing Adjustments	0.46	0.0005
Applied For Tariff Distribution Rates	10.46	0.0105"""
    assert causes_of(text) == []
    assert list(map(str, filing_of(text).unread)) == ["a summary of changes, line 5: the row cannot be read"]
    [cause] = causes_of(text.replace("Revenue to Cost Ratio\t0.50", "PILs Adjustment\t0.30"))
    assert (cause.source.line, cause.recomputed) == (6, Decimal("0.26"))
