"""What every kind of table gets from the layer: loose words, mending, seams, and an account of what is not read."""

from datetime import date

import pytest
from harness import causes_of, decimals, filing_of

from ratecheck.model.charges import charge_key
from ratecheck.model.rate_classes import known_class

HEAD = "Example Hydro Inc.\nTARIFF OF RATES AND CHARGES\nEffective Date May 1, 2010\nEB-2009-9901\n"
RATES = "Service Charge\t$\t{}\nDistribution Volumetric Rate\t$/kWh\t{}\n"
BILL = """{heading}
Component\tPrice\tQuantity\tAmount\tPrice\tQuantity\tAmount\tChange
Service Charge\t14.00\t1\t14.00\t15.00\t1\t15.00\t1.00
Distribution Volumetric Rate\t0.0130\t800\t10.40\t0.0150\t800\t12.00\t1.60
Sub-Total: Distribution\t\t\t24.40\t\t\t27.00\t2.60
Network Service Rate\t0.0050\t840\t4.20\t0.0060\t840\t5.04\t0.84
Energy\t0.0600\t840\t50.40\t0.0600\t840\t50.40\t0.00
{before}\t\t\t79.00\t\t\t82.44\t3.44
HST\t13%\t\t10.27\t13%\t\t10.72\t0.45
{after}\t\t\t89.27\t\t\t93.16\t3.89
"""


def bill(heading="Residential - 800 kWh a month", before="Total before tax", after="Total Bill"):
    return BILL.format(heading=heading, before=before, after=after)


def rates_of(filing):
    return [(tariff.kind, each.rate_class, str(each.rate)) for tariff in filing.tariffs for each in tariff.charges]


@pytest.mark.parametrize(
    ("label", "key"),
    [
        ("olesale Market Service Rate", "wholesale_market"),
        ("Wholesaie Market Service Rate", "wholesale_market"),
        ("DistributionVolumetric Rate", "distribution_volumetric"),
        ("SERVICE CHARGE", "service_charge"),
        ("Wholesome Meal Rate", None),
    ],
)
def test_a_damaged_word_is_known_and_another_word_is_not(label, key):
    assert charge_key(label) == key


def test_digits_are_never_matched_loosely():
    assert [known_class(f"General Service > {size} kW") for size in ("5,000", "500")] == ["large_use", "gs_over_50"]


def test_a_class_heading_that_has_run_into_the_next_row_still_begins_its_class():
    text = f"{HEAD}Residential\n{RATES.format('14.20', '0.0138')}Sentinel Lighting {RATES.format('2.10', '0.0200')}"
    assert [rate_class for _, rate_class, _ in rates_of(filing_of(text))] == 2 * ["Residential"] + 2 * [
        "Sentinel Lighting"
    ]


def test_a_second_service_charge_begins_another_class_whose_rates_are_in_doubt():
    filing = filing_of(f"{HEAD}Residential\n{RATES.format('14.20', '0.0138')}{RATES.format('2.10', '0.0200')}")
    trusted = [each.rate.value for each in filing.tariffs[0].charges if not each.doubt]
    assert (trusted, len(filing.tariffs[0].charges)) == (decimals("14.20 0.0138"), 4)


def test_a_bills_totals_are_known_by_their_place_and_its_customer_by_its_title():
    text = bill(before="Owing so far", after="What you pay")
    [read] = filing_of(text).bills
    assert (read.rate_class, read.kwh.value) == ("Residential", 800)
    assert [read.charge(key, "proposed").value for key in ("before_tax", "total")] == decimals("82.44 93.16")
    assert causes_of(text) == []


def test_two_rows_run_into_one_are_parted_by_another_printing():
    merged = (
        "Sub-Total: Distribution Network Service Rate\t0.0050\t840\t24.40 4.20\t0.0060\t840\t27.00 5.04\t2.60 0.84\n"
    )
    rows = bill().splitlines(keepends=True)
    first, second = filing_of(bill() + "\n" + "".join([*rows[:4], merged, *rows[6:]])).bills
    charges = [[(line.key, str(line.sides["current"].charge)) for line in each.lines] for each in (first, second)]
    assert charges[0] == charges[1]


def test_a_table_of_no_known_kind_is_listed_and_costs_no_other():
    unknown = "Rate Class\tMeters\tPoles\nResidential\t14,210\t9,120\nStreet Lighting\t3,013\t2,870\n\n"
    filing = filing_of(f"EB-2009-9901\nPlant by class\n{unknown}{bill()}")
    listed = [(table.kind, table.status, table.caption) for table in filing.tables[:1]]
    assert (filing.status, listed, len(filing.bills)) == ("partial", [(None, "not_read", "Plant by class")], 1)


def test_a_table_that_is_not_of_rates_is_listed_and_leaves_the_document_loaded():
    filing = filing_of(f"Staff\nYear\tFull time\tPart time\nHead office\t41.5\t3.5\nDepot\t12.0\t1.5\n\n{bill()}")
    assert (filing.status, [table.status for table in filing.tables]) == ("loaded", ["not_read", "read"])


def test_a_docket_that_a_charge_cites_is_not_the_documents():
    rider = (
        "Rate Rider for Disposition of Account 1595 (EB-2007-0123) - effective until April 30, 2011\t$/kWh\t0.0004\n"
    )
    uncited = HEAD.replace("EB-2009-9901\n", "")
    assert filing_of(f"{uncited}Residential\n{RATES.format('14.20', '0.0138')}{rider}").docket is None


def test_a_lost_subheading_does_not_join_two_tables(shared):
    path = shared / "cases/seams/subheading_lost.txt"
    assert [kind for kind, *_ in rates_of(filing_of(path))].count("proposed") == 9
    assert causes_of(path) == []


def test_a_second_tariff_needs_no_title(shared):
    path = shared / "cases/seams/second_tariff_untitled.txt"
    firsts = [(tariff.kind, str(tariff.charges[0].rate)) for tariff in filing_of(path).tariffs]
    assert (firsts, causes_of(path)) == ([("current", "14.20"), ("proposed", "14.38")], [])


def test_a_summary_from_an_older_run_is_one_warning(shared):
    path = shared / "cases/seams/summary_from_an_older_run.txt"
    [cause] = causes_of(path)
    assert (cause.check.severity, cause.check.id) == ("warning", "summary.bill_impact")


def test_a_cover_in_capitals_names_its_distributor(shared):
    filing = filing_of(shared / "cases/seams/cover_in_capitals.txt")
    wanted = ("Example Moor Powerlines Corporation", date(2026, 1, 1), "no_rates")
    assert (filing.ldc, filing.effective_on, filing.status) == wanted


def test_a_row_of_a_table_never_names_a_distributor(shared):
    files = sorted((shared / "cases/real_tables").glob("*.pdf"))
    assert {(filing.ldc, filing.status) for filing in map(filing_of, files)} == {(None, "no_rates")}


def test_a_small_bill_whose_changes_round_to_nil_is_read_from_its_first_line():
    small = """Residential
Component\tRate\tVolume\tCharge\tRate\tVolume\tCharge\t$ Change\t% Change
Service Charge\t14.00\t1\t14.00\t15.00\t1\t15.00\t1.00\t7.14%
Distribution Volumetric Rate\t0.0130\t10\t0.13\t0.0132\t10\t0.13\t0.00\t1.54%
Low Voltage Service Rate\t0.0021\t10\t0.02\t0.0022\t10\t0.02\t0.00\t4.76%
Network Service Rate\t0.0050\t10\t0.05\t0.0052\t10\t0.05\t0.00\t4.00%
Connection Service Rate\t0.0040\t10\t0.04\t0.0041\t10\t0.04\t0.00\t2.50%
Energy\t0.0600\t10\t0.60\t0.0600\t10\t0.60\t0.00\t0.00%
Total Bill\t\t\t14.84\t\t\t15.85\t1.01\t6.78%
"""
    [bill] = filing_of(small).bills
    assert [line.key for line in bill.lines][:2] == ["service_charge", "distribution_volumetric"]
