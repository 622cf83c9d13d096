"""The charges that the OEB sets for every distributor, on the real orders of 2026 and on made-up ones."""

import pytest
from harness import comparisons_of
from topic_cases import of_reference_values as ours
from topic_cases import raised, tariff

OWN_YEAR = (
    '[[period]]\nfrom = 2027-01-01\nto = 2027-12-31\nsource = "A letter"\nrural_protection = 0.0008\nconfirmed = '
)


def rural(rate):
    return f"Rural or Remote Electricity Rate Protection Charge (RRRP) $/kWh {rate}"


def test_the_orders_of_2026_raise_two_warnings_and_a_note(shared):
    found = {path.name.split("_")[0]: raised(path) for path in shared.glob("filings/*_2026_*")}
    assert len(found) == 9
    assert {name: each for name, each in found.items() if each} == {
        "puc": [("ev.rate", "warning")],
        "burlington": [("province.charge", "warning")],
        "ottawa": [("province.end_date", "note")],
    }


def own_year(confirmed):
    return (("2027.toml", (OWN_YEAR + confirmed).encode()),)


def test_a_year_without_parameters_is_not_checked_until_a_user_adds_it():
    order = tariff(rural("0.0007"), year=2027)
    [unknown] = ours(comparisons_of(order), "not_checked")
    assert "`rural_protection` for 2027-01-01" in unknown.message
    for confirmed, severity in (("true", "warning"), ("false", "note")):
        assert raised(order, own_year(confirmed)) == [("province.charge", severity)]


def test_an_application_may_carry_last_years_charge_but_an_order_may_not():
    own = own_year("true")
    proposed = "Proposed Tariff of Rates and Charges"
    assert raised(tariff(rural("0.0006"), title=proposed, year=2027), own) == []
    assert raised(tariff(rural("0.0060"), title=proposed, year=2027), own) == [("province.charge", "warning")]
    assert raised(tariff(rural("0.0006"), year=2027), own) == [("province.charge", "warning")]


def test_the_current_tariff_is_not_judged_and_shows_what_last_years_charge_was():
    proposed = tariff(rural("0.0013"), title="Proposed Tariff of Rates and Charges")
    assert raised(proposed) == [("province.charge", "warning")]
    assert raised(proposed + tariff(rural("0.0013"), title="Current Tariff of Rates and Charges", year=2025)) == []


@pytest.mark.parametrize(("charge", "count"), [("0.41 (per 30 days)", 0), ("0.41", 1), ("0.40 (per 30 days)", 1)])
def test_a_monthly_charge_may_be_restated_for_30_days(charge, count):
    assert len(raised(tariff(f"Smart Metering Entity Charge - effective until December 31, 2027 $ {charge}"))) == count
