"""One made-up tariff and bill, printed in awkward ways. The expected figures are copied from the plain pages."""

from collections import Counter
from decimal import Decimal as D

import pytest
from harness import decimals, filing_of

from ratecheck.extract.readers.pdf import scans
from ratecheck.flows.examine.readings import judged
from ratecheck.warehouse.store.discover import contents

UNTIL = "- effective until April 30, 2027"
DEFERRAL = f"Rate Rider for Disposition of Deferral/Variance Accounts (2026) {UNTIL}"
TAX_CHANGE = f"Rate Rider for Application of Tax Change (2026) {UNTIL}"
REGULATORY = """Wholesale Market Service Rate (WMS) - not including CBR $/kWh 0.0041
Capacity Based Recovery (CBR) - Applicable for Class B Customers $/kWh 0.0006
Rural or Remote Electricity Rate Protection Charge (RRRP) $/kWh 0.0006
Standard Supply Service - Administrative Charge (if applicable) $ 0.25"""


def listed(rate_class, text):
    lines = (line.rsplit(" ", 2) for line in text.split("\n"))
    return [(rate_class, label, unit, D(rate)) for label, unit, rate in lines]


RESIDENTIAL = listed(
    "RESIDENTIAL",
    f"""Service Charge $ 34.61
{TAX_CHANGE} $ -1.26
Smart Metering Entity Charge - effective until December 31, 2027 $ 0.42
Low Voltage Service Rate $/kWh 0.0014
{DEFERRAL} $/kWh -0.0017
Rate Rider for Disposition of Global Adjustment Account (2026) {UNTIL} Applicable only for Non-RPP Customers \
$/kWh 0.0054
Retail Transmission Rate - Network Service Rate $/kWh 0.0121
Retail Transmission Rate - Line and Transformation Connection Service Rate $/kWh 0.0076
{REGULATORY}""",
)
GENERAL = listed(
    "GENERAL SERVICE 50 TO 4,999 KW",
    f"""Service Charge $ 1180.87
Distribution Volumetric Rate $/kW 4.3798
Low Voltage Service Rate $/kW 0.3962
{DEFERRAL} $/kW -0.6909
Retail Transmission Rate - Network Service Rate $/kW 4.7990
Retail Transmission Rate - Line and Transformation Connection Service Rate $/kW 3.4452
{REGULATORY}""",
)
BASE = RESIDENTIAL + GENERAL
AS_THE_BASE = """
    base.pdf annotation_corrects_amount.pdf by_chromium.pdf cents_unit.pdf decimal_comma_text.xlsx dot_leaders.pdf
    format_brackets_positive.xlsx format_scales_thousand.xlsx header_block_mid_table.pdf
    header_block_no_exhibit_line.pdf header_block_title_repeated.pdf hidden_template_sheet_first.xlsx
    html_fragment_saved_as.xls html_saved_as.xls letter_spaced_amount.pdf line_numbers_left.pdf
    line_numbers_own_pitch.pdf line_numbers_right.pdf minus_maps_to_blank.pdf minus_maps_to_soft_hyphen.pdf
    outside_cropbox.pdf remarks_column.xlsx rich_text_struck_digits.xlsx spreadsheetml_saved_as.xls struck_row.xlsx
    text_soft_hyphen_minus.txt two_up_rows_not_level.pdf white_row.pdf writer_tracked_digits.pdf
"""


@pytest.fixture
def awkward(shared):
    return shared / "cases/awkward"


def outcome(path):
    """The filing, and each comparison that differs or is in doubt. None may be an accusation."""
    filing, judgement = judged(path.read_bytes(), path.name)
    assert [each.message for each in judgement.comparisons if each.verdict == "differs"] == []
    return filing, [each for each in judgement.comparisons if each.verdict == "doubtful"]


def rates(filing, doubtful=False):
    charges = (charge for tariff in filing.tariffs for charge in tariff.charges if bool(charge.doubt) == doubtful)
    return [(charge.rate_class, charge.description, charge.unit, charge.rate.value) for charge in charges]


def totals(filing):
    (bill,) = filing.bills
    return [bill.charge("total", side).printed for side in bill.sides]


@pytest.mark.parametrize("name", AS_THE_BASE.split())
def test_an_awkward_printing_gives_exactly_the_22_rates(awkward, name):
    filing, doubts = outcome(awkward / name)
    assert (filing.status, doubts, len(filing.tariffs), rates(filing)) == ("loaded", [], 1, BASE)


def test_the_filer_is_not_taken_from_a_hidden_template(awkward):
    assert filing_of(awkward / "hidden_template_sheet_first.xlsx").ldc == "Baruruville Hydro Inc."


@pytest.mark.parametrize(
    ("name", "lost"),
    [("black_box_over_amount.pdf", "34.61 0.0121 1180.87 4.3798"), ("cid_one_digit.pdf", "34.61 4.3798 0.3962 3.4452")],
)
def test_an_amount_that_cannot_be_had_is_named_by_its_place(awkward, name, lost):
    filing, doubts = outcome(awkward / name)
    assert (filing.status, doubts) == ("partial", [])
    assert rates(filing) == [line for line in BASE if line[3] not in decimals(lost)]
    assert [part.source.page for part in filing.unread] == [1] * 4


def test_what_is_blacked_out_is_nowhere_in_the_filing(awkward):
    kept = repr(outcome(awkward / "black_box_over_amount.pdf"))
    assert [amount for amount in ("34.61", "0.0121", "180.87", "4.3798") if amount in kept] == []


def test_another_table_under_the_tariff_is_named_and_gives_no_rates(awkward):
    filing, _ = outcome(awkward / "second_table_below_no_caption_number.pdf")
    assert (filing.status, rates(filing), rates(filing, doubtful=True)) == ("partial", BASE, [])
    assert all("neighbour average" in part.cause for part in filing.unread)


def test_a_hidden_rider_is_doubtful_and_its_neighbours_are_not(awkward):
    filing, doubts = outcome(awkward / "hidden_row_old_rider.xlsx")
    assert (rates(filing), [line[3] for line in rates(filing, doubtful=True)]) == (BASE, [D("2.15")])
    assert [each.message for each in doubts] == ["its row is hidden"]


def test_credits_that_are_only_red_are_doubtful(awkward):
    filing, doubts = outcome(awkward / "red_only_negative.pdf")
    assert rates(filing) == [line for line in BASE if line[3] > 0]
    assert ["in red with no sign" in each.message for each in doubts] == [True] * 3


def test_rates_that_a_converter_has_parted_from_their_class_are_doubtful(awkward):
    filing, _ = outcome(awkward / "by_pdftotext_plain.txt")
    assert (filing.status, len(rates(filing, doubtful=True))) == ("partial", 12)
    assert rates(filing) == [line for line in RESIDENTIAL if "Rider" not in line[1]]


def test_a_pictured_class_is_named_where_there_is_no_ocr(awkward, monkeypatch):
    monkeypatch.setattr(scans, "ocr_is_installed", lambda: False)
    filing, _ = outcome(awkward / "picture_of_table_on_text_page.pdf")
    assert (filing.status, rates(filing)) == ("partial", RESIDENTIAL)
    assert str(filing.unread[0]).startswith("page 1: a picture of a table; install")


@pytest.mark.skipif(not scans.ocr_is_installed(), reason="the ocr extra is not installed")
def test_a_pictured_class_is_read_by_ocr_and_is_doubtful(awkward):
    filing, _ = outcome(awkward / "picture_of_table_on_text_page.pdf")
    assert (filing.status, rates(filing), rates(filing, doubtful=True)) == ("loaded", RESIDENTIAL, GENERAL)


def test_an_attached_class_is_a_document_of_its_own(awkward):
    documents = contents(awkward / "attachment_holds_second_class.pdf")
    assert [rates(judged(content, name).filing) for name, content in documents] == [RESIDENTIAL, GENERAL]


@pytest.mark.parametrize("name", ["bill_base.pdf", "bill_space_inside_amount.pdf"])
def test_the_bill_adds_up(awkward, name):
    filing, doubts = outcome(awkward / name)
    assert (filing.status, doubts, totals(filing)) == ("loaded", [], decimals("138.11 139.88"))
    assert filing.bills[0].charge("tax", "current").value == D("20.06")


def test_a_bill_that_adds_up_without_its_hidden_row_is_not_accused(awkward):
    filing, doubts = outcome(awkward / "bill_hidden_row.xlsx")
    assert totals(filing) == decimals("138.11 139.88")
    assert ["whose row is hidden" in each.message for each in doubts if not each.follows] == [True] * 2


@pytest.mark.parametrize("name", ["app_base.pdf", "app_red_only_negative.pdf", "app_struck_rider.pdf"])
def test_an_application_has_its_live_riders_and_the_bill_settles_their_signs(awkward, name):
    filing, doubts = outcome(awkward / name)
    assert (filing.status, doubts, totals(filing)) == ("loaded", [], decimals("138.11 139.88"))
    printed = "34.61 1.26 0.42 0.0014 -0.0017 0.0054 0.0004 0.0121 0.0076 0.0041 0.0006 0.0006 0.25"
    assert Counter(line[3] for line in rates(filing)) == Counter(decimals(printed))


def test_a_workbook_under_excels_own_password_opens(awkward, shared):
    locked, plain = filing_of(awkward / "default_password.xls"), filing_of(shared / "typeset/puc_2026_order.xlsx")
    assert (locked.status, locked.ldc) == ("loaded", "PUC Distribution Inc.")
    printed = [
        [(c.rate_class, c.description, c.unit, str(c.rate)) for c in f.tariffs[0].charges] for f in (locked, plain)
    ]
    assert printed[0] == printed[1]
