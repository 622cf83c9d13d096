"""Whose bill a table is, and what stands above it."""

import pytest
from harness import filing_of

TARIFF = """TARIFF OF RATES AND CHARGES
Effective and Implementation Date May 1, 2026
RESIDENTIAL SERVICE CLASSIFICATION
Service Charge\t$\t30.00
Distribution Volumetric Rate\t$/kWh\t0.0100
SENTINEL LIGHTING SERVICE CLASSIFICATION
Service Charge\t$\t4.00
Distribution Volumetric Rate\t$/kW\t9.0000
"""
BILL = """Consumption\t750\tkWh
Item\tVolume\tRate\tCharge\tVolume\tRate\tCharge\tChange
Service Charge\t1\t29.00\t29.00\t1\t30.00\t30.00\t1.00
Distribution Volumetric Rate\t750\t0.0100\t7.50\t750\t0.0100\t7.50\t0.00
Low Voltage Service Rate\t750\t0.0020\t1.50\t750\t0.0040\t3.00\t1.50
Debt Retirement Charge\t750\t0.0070\t5.25\t750\t0.0070\t5.25\t0.00
Total Bill\t\t\t43.25\t\t\t45.75\t2.50
"""


@pytest.mark.parametrize("title", ["Monthly bill comparison: Residential", "Sample bill for a Residential customer"])
def test_a_title_may_name_the_class_after_other_words(title):
    [bill] = filing_of(f"{TARIFF}{title}\n{BILL}").bills
    assert bill.rate_class == "RESIDENTIAL"


def test_a_bill_without_a_title_leaves_the_tariff_above_it_its_last_heading():
    filing = filing_of(TARIFF + BILL)
    charges = [(each.rate_class, each.doubt) for each in filing.tariffs[0].charges if each.key == "service_charge"]
    assert (charges, filing.bills[0].rate_class) == ([("RESIDENTIAL", None), ("SENTINEL LIGHTING", None)], None)


def test_explain_follows_the_right_side_where_both_print_the_same(warehouse, tmp_path):
    (tmp_path / "bill.txt").write_text(f"Residential\n{BILL}".replace("45.75\t2.50", "47.55\t4.30"))
    warehouse.run(tmp_path / "bill.txt")
    [finding] = warehouse.column("SELECT finding_id FROM findings WHERE filed = 47.55")
    explained = warehouse.command("explain", finding).out
    assert "proposed rate of Distribution Volumetric Rate" in explained and "current rate" not in explained
