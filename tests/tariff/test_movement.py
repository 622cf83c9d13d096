"""What should and should not move between the current and the proposed tariff."""

from decimal import Decimal

import pytest
from harness import HORIZON, KINGSTON, causes_of, comparisons_of, edited
from specimen.applications import EXAMPLE_FALLS, OAKVILLE_2009
from specimen.rate_model import rate_model
from specimen.writers import write

CLASSES = {
    "RESIDENTIAL": "20.00",
    "GENERAL SERVICE LESS THAN 50 KW": "40.00",
    "GENERAL SERVICE 50 TO 4,999 KW": "200.00",
    "LARGE USE": "5000.00",
}
RUNNING = "Rate Rider for Disposition of Deferral/Variance Accounts - effective until April 30, {}"


def tariff(year, title, index="1"):
    lines = ["Example Falls Hydro Inc.", title, "TARIFF OF RATES AND CHARGES", f"Effective Date May 1, {year}"]
    for name, charge in CLASSES.items():
        lines += [
            f"{name} SERVICE CLASSIFICATION",
            f"Service Charge\t$\t{Decimal(charge) * Decimal(index):.2f}",
            "Low Voltage Service Rate\t$/kWh\t0.0003",
            f"{RUNNING.format('LATER')}\t$/kWh\t(0.0021)",
            "Wholesale Market Service Rate\t$/kWh\t0.0052",
            "Standard Supply Service - Administrative Charge (if applicable)\t$\t0.25",
        ]
    lines += ["SPECIFIC SERVICE CHARGES", "Arrears certificate\t$\t15.00", "Special meter reads\t$\t30.00"]
    lines += ["RETAIL SERVICE CHARGES (if applicable)", "Monthly Fixed Charge, per retailer\t$\t20.00"]
    lines += ["LOSS FACTORS", "Total Loss Factor - Secondary Metered Customer < 5,000 kW\t1.0462"]
    return "\n".join(lines) + "\n"


def application(change=str, year=2013, index="1.02"):
    """Last year's tariff, and this year's with a change made to its text."""
    current = tariff(year - 1, "Current Tariff of Rates and Charges")
    proposed = change(tariff(year, "Proposed Tariff of Rates and Charges", index))
    return (current + proposed).replace("LATER", str(year + 1))


def swap(old, new, count=1):
    def change(text):
        assert old in text
        return text.replace(old, new, count)

    return change


def without(start, end):
    return lambda text: text[: text.index(start)] + text[text.index(end, text.index(start)) :]


def found(source):
    causes = [cause for cause in causes_of(source) if cause.check.id.startswith(("movement.", "rider."))]
    return [(cause.check.id, cause.severity or cause.check.severity) for cause in causes]


def test_an_application_that_moves_only_its_service_charges_raises_nothing():
    verdicts = {(each.check.id, each.verdict) for each in comparisons_of(application())}
    checks = ("unmoved", "province_wide", "class_kept", "charge_kept")
    assert {(f"movement.{check}", "agrees") for check in checks} <= verdicts
    assert found(application()) == []


@pytest.mark.parametrize(
    ("change", "check", "severity"),
    [
        (swap("30.00", "35.00"), "movement.unmoved", "error"),
        (swap("1.0462", "1.0426"), "movement.unmoved", "error"),
        (swap("retailer\t$\t20.00", "retailer\t$\t20.40"), "movement.unmoved", "error"),
        (swap("0.0052", "0.0025"), "movement.province_wide", "error"),
        (swap("0.0052", "0.0044", 4), "movement.reset", "note"),
        (without("GENERAL SERVICE LESS", "GENERAL SERVICE 50"), "movement.class_kept", "warning"),
        (without("Low Voltage", "Rate Rider"), "movement.charge_kept", "warning"),
        (without("Special meter", "RETAIL"), "movement.charge_kept", "warning"),
        (swap(f"{RUNNING.format('LATER')}\t$/kWh\t(0.0021)\n", "", 4), "movement.charge_kept", "warning"),
        (swap("LATER", "2015"), "rider.end_date", "warning"),
    ],
)
def test_one_unwarranted_change_raises_one_finding(change, check, severity):
    assert found(application(change)) == [(check, severity)]


@pytest.mark.parametrize(
    "change",
    [
        swap("Special meter reads", "Meter reads on request"),
        swap("Rate Rider for Disposition of Deferral/Variance Accounts", "Deferral Account Rate Rider", 4),
        swap("GENERAL SERVICE 50 TO 4,999 KW", "GENERAL SERVICE GREATER THAN 50 KW"),
        lambda text: text[: text.index("GENERAL SERVICE 50")],
        lambda text: text[: text.index("LARGE USE")],
        lambda text: text[: text.index("Wholesale", text.index("LARGE USE"))],
        without("SPECIFIC", "RETAIL"),
    ],
)
def test_another_wording_or_an_excerpt_is_not_accused(change):
    assert found(application(change)) == []


def test_a_rider_that_has_run_out_may_go():
    text = application(swap(f"{RUNNING.format('LATER')}\t$/kWh\t(0.0021)\n", "", 4))
    assert found(text.replace("April 30, 2014", "April 30, 2013")) == []


def test_retail_charges_follow_inflation_in_recent_years():
    assert found(application(swap("retailer\t$\t20.00", "retailer\t$\t20.74"), 2024)) == []
    assert found(application(swap("retailer\t$\t20.00", "retailer\t$\t27.40"), 2024)) == [("movement.reset", "note")]


def test_a_new_loss_factor_is_only_noted_where_rates_are_not_moved_by_one_index():
    def rebased(text):
        return text.replace("1.0462", "1.0426").replace("40.80", "47.10").replace("5100.00", "6200.00")

    assert found(application(rebased)) == [("movement.reset", "note")]


def model_without(application, label, tmp_path):
    sheets = rate_model(application)
    for sheet in sheets:
        if sheet.name.startswith("N1.1"):
            sheet.rows = [row for row in sheet.rows if label not in str(row[0])]
    write([sheet for sheet in sheets if "Bill" not in sheet.name], tmp_path / "model.txt")
    return tmp_path / "model.txt"


@pytest.mark.parametrize(("label", "check"), [("Smart Meters", "movement.input_kept"), ("Rider", "rider.to_tariff")])
def test_an_input_that_reaches_no_class_of_the_tariff_is_one_finding(label, check, tmp_path):
    assert found(model_without(EXAMPLE_FALLS, label, tmp_path)) == [(check, "error")]


def test_the_2009_adder_needs_no_line_of_its_own(tmp_path):
    assert found(model_without(OAKVILLE_2009, "Smart Meters", tmp_path)) == []


def test_a_rider_dropped_from_the_generated_tariff_is_found_though_the_model_lists_it(shared):
    lines = (shared / KINGSTON).read_text(encoding="utf-8").split("\n")
    assert "(0.53981)" in lines.pop(2314)
    assert found("\n".join(lines)) == [("rider.to_tariff", "error")]


def increases(source):
    return [each for each in comparisons_of(source) if each.check.id == "movement.bill_increase"]


def test_horizons_bills_rise_by_less_than_ten_percent(shared):
    rises = [(each.working["value"], each.verdict) for each in increases(shared / HORIZON)]
    assert rises == [(rise, "agrees") for rise in ("7.39%", "6.89%", "6.03%", "8.38%")]


def test_a_bill_that_rises_by_more_is_noted_unless_its_total_is_mistyped(shared):
    risen = increases(edited(shared / HORIZON, 720, "114.56\t7.89", "118.56\t11.88"))[0]
    assert (risen.verdict, risen.check.severity, risen.working["value"]) == ("differs", "note", "11.14%")
    assert increases(edited(shared / HORIZON, 720, "114.56", "118.56"))[0].verdict == "not_checked"
