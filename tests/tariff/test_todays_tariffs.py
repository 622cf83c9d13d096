"""EV rates, province-wide charges and reference values, on the real orders of 2026 and on made-up ones."""

import pytest
from harness import HORIZON, KINGSTON, OAKVILLE, SAMPLE_BILL, causes_of, comparisons_of, decimals, edited

FAMILIES = ("ev.", "province.", "reference.")
OWN_YEAR = (
    '[[period]]\nfrom = 2027-01-01\nto = 2027-12-31\nsource = "A letter"\nrural_protection = 0.0008\nconfirmed = '
)


def ours(comparisons, verdict="differs"):
    return [each for each in comparisons if each.check.id.startswith(FAMILIES) and each.verdict == verdict]


def raised(source):
    return [(each.check.id, each.severity or each.check.severity) for each in ours(causes_of(source))]


def tariff(*lines, title="TARIFF OF RATES AND CHARGES", year=2026):
    heading = [title, f"Effective and Implementation Date January 1, {year}", "LARGE USE SERVICE CLASSIFICATION"]
    return "\n".join(["Example Falls Hydro Inc.", *heading, "Service Charge $ 9,000.00", *lines, ""])


def rural(rate):
    return f"Rural or Remote Electricity Rate Protection Charge (RRRP) $/kWh {rate}"


def network(rate, suffix=""):
    return f"Retail Transmission Rate - Network Service Rate{suffix} $/kW {rate}"


def test_the_orders_of_2026_raise_two_warnings_and_a_note(shared):
    found = {path.name.split("_")[0]: raised(path) for path in shared.glob("filings/*_2026_*")}
    assert len(found) == 9
    assert {name: each for name, each in found.items() if each} == {
        "puc": [("ev.rate", "warning")],
        "burlington": [("province.charge", "warning")],
        "ottawa": [("province.end_date", "note")],
    }


def test_pucs_two_ev_rates_are_one_slipped_row(shared):
    wrong = ours(comparisons_of(shared / "filings/puc_2026_EB-2025-0012.txt"))
    assert [value for each in wrong for value in (each.filed, each.recomputed)] == decimals(
        "0.8269 0.6575 0.1406 0.8269"
    )
    assert {each.likely_cause for each in wrong} == {"a slipped row"}


def test_burlingtons_ev_rates_follow_its_interval_rates_and_two_of_its_charges_are_not_2026s(shared):
    comparisons = comparisons_of(shared / "filings/burlington_2026_EB-2025-0051.txt")
    assert [each.filed for each in ours(comparisons, "agrees") if each.check.id == "ev.rate"] == decimals(
        "0.8333 0.6209"
    )
    assert [value for each in ours(comparisons) for value in (each.filed, each.recomputed)] == decimals(
        "0.0004 0.0006 0.0015 0.0006"
    )


@pytest.mark.parametrize(("rate", "count"), [("0.6798", 1), ("0.6799", 0), ("0.6801", 0), ("0.6802", 1)])
def test_an_ev_rate_may_be_a_ten_thousandth_from_17_percent(rate, count):
    assert len(raised(tariff(network("4.0000"), network(rate, " - EV CHARGING")))) == count


def test_an_ev_rate_with_no_base_is_not_checked():
    [ev] = ours(comparisons_of(tariff(network("0.9000", " - EV CHARGING"))), "not_checked")
    assert "base rate" in ev.message


def test_a_year_without_parameters_is_not_checked_until_a_user_adds_it(tmp_path, monkeypatch):
    order = tariff(rural("0.0007"), year=2027)
    [unknown] = ours(comparisons_of(order), "not_checked")
    assert "`rural_protection` for 2027-01-01" in unknown.message
    monkeypatch.setenv("RATECHECK_PARAMETERS", str(tmp_path))
    for confirmed, severity in (("true", "warning"), ("false", "note")):
        (tmp_path / "2027.toml").write_text(OWN_YEAR + confirmed)
        assert raised(order) == [("province.charge", severity)]


def test_an_application_may_carry_last_years_charge_but_an_order_may_not(tmp_path, monkeypatch):
    monkeypatch.setenv("RATECHECK_PARAMETERS", str(tmp_path))
    (tmp_path / "2027.toml").write_text(OWN_YEAR + "true")
    proposed = "Proposed Tariff of Rates and Charges"
    assert raised(tariff(rural("0.0006"), title=proposed, year=2027)) == []
    assert raised(tariff(rural("0.0060"), title=proposed, year=2027)) == [("province.charge", "warning")]
    assert raised(tariff(rural("0.0006"), year=2027)) == [("province.charge", "warning")]


def test_the_current_tariff_is_not_judged_and_shows_what_last_years_charge_was():
    proposed = tariff(rural("0.0015"), title="Proposed Tariff of Rates and Charges")
    assert raised(proposed) == [("province.charge", "note")]
    assert raised(proposed + tariff(rural("0.0015"), title="Current Tariff of Rates and Charges", year=2025)) == []


@pytest.mark.parametrize(("charge", "count"), [("0.41 (per 30 days)", 0), ("0.41", 1), ("0.40 (per 30 days)", 1)])
def test_a_monthly_charge_may_be_restated_for_30_days(charge, count):
    assert len(raised(tariff(f"Smart Metering Entity Charge - effective until December 31, 2027 $ {charge}"))) == count


@pytest.mark.parametrize("name", [KINGSTON, OAKVILLE, HORIZON, SAMPLE_BILL])
def test_the_older_filings_use_the_reference_values_of_their_time(shared, name):
    comparisons = comparisons_of(shared / name)
    assert "reference.tax" in {each.check.id for each in ours(comparisons, "agrees")}
    assert ours(comparisons) == []


def test_a_mistyped_tax_rate_is_one_finding_at_the_rate(shared):
    [cause] = causes_of(edited(shared / SAMPLE_BILL, 40, "13%", "15%"), "error", "warning")
    assert (cause.check.id, cause.filed, cause.recomputed) == ("reference.tax", 15, 13)
