"""The bill checks on tables unlike the real ones: any customer, other layouts, and damage from conversion."""

import re
from decimal import Decimal as D

import pytest
from harness import HORIZON, SAMPLE_BILL, causes_of, comparisons_of, decimals, filing_of
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from specimen.generator_bills import Customer, bill_sheet
from specimen.pages import Draft, Mistake

from ratecheck.extract.layout.lines import split_row
from ratecheck.extract.rows import Cell, Row
from ratecheck.model.figure import Source

PROPERTY = settings(derandomize=True, max_examples=30, deadline=None, database=None, phases=[Phase.generate])


def between(least, most):
    return st.decimals(D(least), D(most), places=len(most.partition(".")[2]))


RATES = st.fixed_dictionaries(
    {
        **dict.fromkeys(("fixed", "metering", "supply"), between("0.01", "999.99")),
        **dict.fromkeys(
            ("volumetric", "network", "connection", "wholesale", "capacity", "rural"), between("0", "0.0999")
        ),
        "fixed_rider": between("-9", "9.99"),
        "deferral_rider": between("-0.01", "0.0100"),
        "loss_factor": between("1.0001", "1.0999"),
    }
)
CUSTOMERS = st.one_of(
    st.builds(Customer, between("100", "20000"), plans=st.sampled_from([("tou",), ("tou", "tiered")])),
    st.builds(Customer, between("50000", "3000000"), between("51", "999"), between("1", "40"), st.just(("wholesale",))),
)


def printed(customer, tariffs, mistakes=None, separator="\t"):
    draft = Draft(mistakes or {})
    sheet = draft.sheet("Bill")
    bill_sheet(draft, sheet, "GENERAL SERVICE", customer, tariffs, wrapped=True)
    rows = [[str(cell or "") for cell in row] for row in sheet.rows]
    return "\n".join(separator.join(row if separator == "\t" else filter(None, row)) for row in rows)


def totals(source):
    return [(each.filed, each.recomputed) for each in comparisons_of(source) if each.check.id == "bill.total"]


@PROPERTY
@given(CUSTOMERS, st.tuples(RATES, RATES), st.sampled_from("\t "))
def test_any_sound_bill_is_read_whole_and_recomputed_to_the_cent(customer, tariffs, separator):
    text = printed(customer, tariffs, separator=separator)
    assert (filing_of(text).unread, causes_of(text, "error", "warning")) == ([], [])
    found = totals(text)
    assert len(found) == 2 * len(customer.plans)
    assert [filed for filed, _ in found] == [recomputed for _, recomputed in found]


@PROPERTY
@given(
    CUSTOMERS,
    st.tuples(RATES, RATES),
    st.sampled_from(
        ["Monthly Service Charge", "Standard Supply Service Charge", "Sub-Total A (excluding pass through)"]
    ),
    between("0.10", "500.00"),
    st.booleans(),
)
def test_any_wrong_amount_is_one_finding_whether_or_not_it_was_carried_on(customer, tariffs, label, excess, carried):
    mistake = {f"bill/GENERAL SERVICE/proposed/{label}/charge": Mistake(lambda value: value + excess, carried)}
    causes = causes_of(printed(customer, tariffs, mistake), "error", "warning")
    assert [cause.item for cause in causes] == [f"proposed {label}"]


TARIFF = """Proposed Tariff of Rates and Charges
Effective Date January 1, 2026
GENERAL SERVICE 50 TO 999 KW SERVICE CLASSIFICATION
Service Charge $ 60.00
Distribution Volumetric Rate $/kVA 10.0000
Rate Rider for Disposition of Deferral/Variance Accounts - effective until December 31, 2026 $/kWh 0.00112
Retail Transmission Rate - Network Service Rate $/kW 4.0000
Retail Transmission Rate - Network Service Rate - Interval Metered $/kW 5.0000
Retail Transmission Rate - Line and Transformation Connection Service Rate $/kW 3.0000
Wholesale Market Service Rate $/kWh 0.0041
Appendix B
"""
LINES = (
    "Monthly Service Charge|1|60.00|60.00",
    "Distribution Volumetric Rate|200|10.0000|2,000.00",
    "Deferral/Variance Account Rate Riders|50,000|0.0011|56.00",
    "Retail Transmission|180|8.0000|1,440.00",
    "Wholesale Market Service Charge|52,000|0.0041|213.20",
    "Cost of Power|52,000|0.1000|5,200.00",
    "Total Bill before Taxes|||8,969.20",
    "HST||13%|1,166.00",
    "Total Bill|||10,135.20",
)


def demand_bill(head="Demand 180 kW 200 kVA"):
    """Both sides alike: kVA, an interval rate in a bundle, a five-decimal rider shown at four, and one price."""
    rows = [line + "|" + line.partition("|")[2] for line in LINES]
    top = [
        "Customer Class: GS 50 to 999 kW",
        "Consumption 50,000 kWh",
        head,
        "Loss Factor 1.0400",
        "|Volume|Rate|Charge" * 2,
    ]
    return "\n".join([*top, *rows]).replace("|", "\t").replace("0.0011\t56.00\t", "0.00112\t56.00\t")


@pytest.mark.parametrize("head", ["Demand 180 kW 200 kVA", "Demand 180 kW"])
def test_a_bill_in_kva_with_an_interval_rate_and_one_price_agrees(head):
    text = TARIFF + demand_bill(head)
    assert causes_of(text, "error", "warning") == []
    assert totals(text) == [(D("10135.20"), D("10135.20"))] * 2
    checked = [each for each in comparisons_of(text) if each.check.id == "bill.rate" and each.verdict != "not_checked"]
    assert [each.recomputed for each in checked] == decimals("60 10 0.0011 8 0.0041")


def test_a_bill_that_adds_the_interval_rate_to_the_plain_one_is_wrong():
    text = TARIFF + re.sub(r"8\.0000\t1,440\.00$", "12.0000\t1,440.00", demand_bill(), flags=re.M)
    assert [(each.filed, each.source.line) for each in causes_of(text, "error")] == [(12, 20)]


def test_a_dash_beside_the_next_columns_dollar_sign_is_nothing_and_not_a_minus():
    texts = ["GA Rate Riders", "$", "- $", "0.0053", "750", "-$", "3.98 $", "-"]
    row = Row([Cell(text, 50 * at, 50 * at + 40, Source(1, 1)) for at, text in enumerate(texts)], Source(1, 1))
    assert [figure.value for figure in split_row(row).figures] == decimals("0 0.0053 750 -3.98 0")


@pytest.mark.parametrize(
    ("line", "pattern", "replacement"),
    [
        (790, ".*", ""),
        (731, ".*", ""),
        (738, "^[^\t]*", ""),
        (735, "^[^\t]*", ""),
        (758, "\t+", "\t"),
        (727, "32.16", ""),
        (783, "2.14", "2.1"),
    ],
)
def test_a_row_lost_or_damaged_in_conversion_accuses_nobody(shared, line, pattern, replacement):
    lines = (shared / HORIZON).read_text().split("\n")
    sound = {cause.cause for cause in causes_of("\n".join(lines))}
    lines[line - 1] = re.sub(pattern, replacement, lines[line - 1])
    assert {cause.cause for cause in causes_of("\n".join(lines))} <= sound


def test_a_sample_bill_whose_cells_have_run_together_is_still_recomputed(shared):
    text = re.sub(r"[\t ]+", " ", (shared / SAMPLE_BILL).read_text())
    assert (causes_of(text), totals(text)) == ([], [(D("140.55"), D("140.55"))])
