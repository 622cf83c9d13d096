"""EV charging transmission rates, on the real orders of 2026 and on made-up ones."""

import pytest
from harness import comparisons_of, decimals
from topic_cases import of_reference_values, raised, tariff


def network(rate, suffix=""):
    return f"Retail Transmission Rate - Network Service Rate{suffix} $/kW {rate}"


def test_pucs_two_ev_rates_are_one_slipped_row(shared):
    wrong = of_reference_values(comparisons_of(shared / "filings/puc_2026_EB-2025-0012.txt"))
    assert [value for each in wrong for value in (each.filed, each.recomputed)] == decimals(
        "0.8269 0.6575 0.1406 0.8269"
    )
    assert {each.likely_cause for each in wrong} == {"a slipped row"}


def test_burlingtons_ev_rates_follow_its_interval_rates_and_two_of_its_charges_are_not_2026s(shared):
    comparisons = comparisons_of(shared / "filings/burlington_2026_EB-2025-0051.txt")
    assert [
        each.filed for each in of_reference_values(comparisons, "agrees") if each.check.id == "ev.rate"
    ] == decimals("0.8333 0.6209")
    assert [value for each in of_reference_values(comparisons) for value in (each.filed, each.recomputed)] == decimals(
        "0.0004 0.0006 0.0015 0.0006"
    )


@pytest.mark.parametrize(("rate", "count"), [("0.6798", 1), ("0.6799", 0), ("0.6801", 0), ("0.6802", 1)])
def test_an_ev_rate_may_be_a_ten_thousandth_from_17_percent(rate, count):
    assert len(raised(tariff(network("4.0000"), network(rate, " - EV CHARGING")))) == count


def test_an_ev_rate_with_no_base_is_not_checked():
    [ev] = of_reference_values(comparisons_of(tariff(network("0.9000", " - EV CHARGING"))), "not_checked")
    assert "base rate" in ev.message
