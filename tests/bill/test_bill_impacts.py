"""The IRM Rate Generator's bills with Sub-Totals A, B and C, made up. No filed example is to hand."""

from dataclasses import replace
from decimal import Decimal as D

import pytest
from harness import causes_of, decimals
from specimen.generator import EXAMPLE_RAPIDS
from specimen.pages import Mistake
from topic_cases import LARGE, SMALL, written_generator


def test_a_table_with_two_sets_of_totals_is_a_bill_for_each_plan_in_the_warehouse(tmp_path, warehouse):
    assert warehouse.run(written_generator(tmp_path, "pdf")[0]).code == 0
    query = "SELECT filed_total, recomputed_total FROM bills WHERE side = 'current' AND kwh <= 2000 ORDER BY 1"
    # By hand, before tax: 154.3156 at 750 kWh; 390.7518 and 403.2118 at 2,000 kWh. Each times 0.895.
    assert warehouse.rows(query) == [(total, total) for total in decimals("138.11 349.72 360.87")]
    assert warehouse.column("SELECT message FROM findings") == []


@pytest.mark.parametrize("carried", [False, True])
@pytest.mark.parametrize(
    ("key", "wrong", "suffix"),
    [
        ("bill/RESIDENTIAL/proposed/Line Losses on Cost of Power/volume", "53", "plain"),
        ("bill/RESIDENTIAL/proposed/Sub-Total B - Distribution (includes Sub- Total A)/charge", "42.00", "txt"),
        ("bill/RESIDENTIAL/proposed/Total Deferral/Variance Account Rate Riders/rate", "0", "txt"),
        ("bill/RESIDENTIAL/proposed/Ontario Electricity Rebate#tou/charge", "-42.50", "txt"),
        ("bill/RESIDENTIAL/proposed/Ontario Electricity Rebate#tou/rate", "0.253", "txt"),
        (f"bill/{SMALL}/proposed/Total Bill on RPP/charge", "400.00", "txt"),
        (f"bill/{LARGE}/proposed/GA Rate Riders/volume", "240", "txt"),
        ("bill/STREET LIGHTING/proposed/Fixed Rate Riders/rate", "0.80", "txt"),
        ("bill/RESIDENTIAL/Monthly Service Charge/change", "1.41", "txt"),
    ],
)
def test_one_planted_fault_is_one_finding_at_its_place(tmp_path, key, wrong, suffix, carried):
    path, places = written_generator(tmp_path, suffix, mistakes={key: Mistake(lambda _: D(wrong), carried)})
    assert [str(cause.source) for cause in causes_of(path, "error", "warning")] == [places[key]]


def test_a_bill_that_does_not_name_its_class_is_matched_by_its_service_charge(tmp_path):
    residential = EXAMPLE_RAPIDS.classes[0]
    unnamed = replace(residential, customers=(replace(residential.customers[0], named=False),))
    model, key = (
        replace(EXAMPLE_RAPIDS, classes=(unnamed, *EXAMPLE_RAPIDS.classes[1:])),
        "bill/RESIDENTIAL/proposed/RTSR - Network/rate",
    )
    path, places = written_generator(tmp_path, "txt", model, {key: Mistake(lambda _: D("0.0112"), carried=True)})
    [cause] = causes_of(path, "error", "warning")
    assert (str(cause.source), cause.likely_cause) == (places[key], "last year's rate")
