"""Today's rate generator, on a made-up application. No filed example is to hand."""

import re
from collections import Counter
from dataclasses import replace
from decimal import Decimal as D

import pytest
from harness import causes_of, comparisons_of, decimals, filing_of
from specimen.generator import EXAMPLE_RAPIDS, rate_generator
from specimen.pages import Mistake
from specimen.writers import write

SMALL, LARGE = "GENERAL SERVICE LESS THAN 50 KW", "GENERAL SERVICE 50 TO 4,999 KW"
CAP = """Price Escalator\t{}\tProductivity Factor\t{}
Associated Stretch Factor Value\t{}\tPrice Cap Index\t{}
Rate Class\tCurrent MFC\tMFC Adjustment from R/C Model\tCurrent Volumetric Charge\tDVR Adjustment from R/C Model\t\
Price Cap Index to be Applied to MFC and DVR\tProposed MFC\tProposed Volumetric Charge
"""


def written(folder, suffix, model=EXAMPLE_RAPIDS, mistakes=None):
    """`plain` is text whose cells have run together, so that blanks leave no trace."""
    path = folder / f"application.{'txt' if suffix == 'plain' else suffix}"
    places = write(rate_generator(model, mistakes), path)
    if suffix == "plain":
        path.write_text(re.sub(r"[\t ]+", " ", path.read_text()))
    return path, places


def price_cap(year, factors, row):
    return f"Effective Date: May 1, {year}\n" + CAP.format(*factors.split()) + row.replace("|", "\t")


@pytest.mark.parametrize("suffix", ["pdf", "xlsx", "txt", "plain"])
@pytest.mark.parametrize("wrapped", [True, False])
def test_a_sound_application_is_read_whole_and_agrees_in_every_format(tmp_path, suffix, wrapped):
    path, _ = written(tmp_path, suffix, replace(EXAMPLE_RAPIDS, wrapped=wrapped, prints_totals=wrapped))
    comparisons = comparisons_of(path)
    assert {each.verdict for each in comparisons} <= {"agrees", "rounding"}
    counts = Counter(each.check.id for each in comparisons)
    assert [counts[id] for id in ("price_cap.from_inputs", "wholesale.tariff_rate", "bill.total")] == [7, 8, 10]
    # By hand: 33.47 x 1.034; (36.18 + 1.15) x 1.034; (0.0187 + 0.0006) x 1.034.
    capped = [each.recomputed for each in comparisons if each.check.id == "price_cap.from_inputs"]
    assert capped[:3] == decimals("34.61 38.60 0.0200")


def test_a_table_with_two_sets_of_totals_is_a_bill_for_each_plan_in_the_warehouse(tmp_path, warehouse):
    assert warehouse.run(written(tmp_path, "pdf")[0]).code == 0
    query = "SELECT filed_total, recomputed_total FROM bills WHERE side = 'current' AND kwh <= 2000 ORDER BY 1"
    # By hand, before tax: 154.3156 at 750 kWh; 390.7518 and 403.2118 at 2,000 kWh. Each times 0.895.
    assert warehouse.rows(query) == [(total, total) for total in decimals("138.11 349.72 360.87")]
    assert warehouse.column("SELECT message FROM findings") == []


@pytest.mark.parametrize("carried", [False, True])
@pytest.mark.parametrize(
    ("key", "wrong", "suffix"),
    [
        ("cap/index", "0.043", "txt"),
        (f"cap/{SMALL}/fixed/result", "37.41", "xlsx"),
        (f"cap/{LARGE}/volumetric/start", "4.6182", "plain"),
        (f"rtsr/network/current/{LARGE}/amount", "2133641", "txt"),
        ("rtsr/network/forecast/RESIDENTIAL/share", "0.48", "plain"),
        (f"rtsr/connection/forecast/{LARGE}/result", "2.5000", "pdf"),
        ("rtsr/network/forecast/revenue total", "5644664", "xlsx"),
        ("proposed/RESIDENTIAL/fixed", "34.62", "txt"),
        (f"proposed/{LARGE}/network", "4.1736", "txt"),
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
    path, places = written(tmp_path, suffix, mistakes={key: Mistake(lambda _: D(wrong), carried)})
    assert [str(cause.source) for cause in causes_of(path, "error", "warning")] == [places[key]]


def test_a_bill_that_does_not_name_its_class_is_matched_by_its_service_charge(tmp_path):
    residential = EXAMPLE_RAPIDS.classes[0]
    unnamed = replace(residential, customers=(replace(residential.customers[0], named=False),))
    model, key = (
        replace(EXAMPLE_RAPIDS, classes=(unnamed, *EXAMPLE_RAPIDS.classes[1:])),
        "bill/RESIDENTIAL/proposed/RTSR - Network/rate",
    )
    path, places = written(tmp_path, "txt", model, {key: Mistake(lambda _: D("0.0112"), carried=True)})
    [cause] = causes_of(path, "error", "warning")
    assert (str(cause.source), cause.likely_cause) == (places[key], "last year's rate")


def test_a_transmission_table_that_has_lost_a_row_accuses_nobody(tmp_path):
    path, places = written(tmp_path, "txt")
    lines = path.read_text().split("\n")
    del lines[int(places[f"rtsr/network/forecast/{SMALL}/cost"].split()[1]) - 1]
    assert causes_of("\n".join(lines)) == []


def test_the_third_generation_takes_off_productivity_and_stretch():
    # 2.00 - 0.72 - 0.40 = 0.88%. 20.00 x 1.0088 = 20.176, and 0.0150 x 1.0088 = 0.015132.
    sheet = price_cap(2012, "2.00% 0.72% 0.40% 0.88%", "Residential|20.00||0.0150||0.88%|20.17|0.0151")
    assert [(each.check.id, each.recomputed) for each in causes_of(sheet)] == [("price_cap.rate", D("20.18"))]


def test_last_years_inflation_is_a_placeholder_and_another_figure_is_only_a_note():
    assert causes_of(price_cap(2026, "3.60% 0.00% 0.30% 3.30%", "Large Use|100.00||2.0000||3.30%|103.30|2.0660")) == []
    odd = causes_of(price_cap(2026, "6.30% 0.00% 0.20% 6.10%", "Large Use|100.00||2.0000||6.10%|106.10|2.1220"))
    assert [(each.item, each.check.severity) for each in odd] == [
        ("price escalator", "note"),
        ("stretch factor", "note"),
    ]


def test_a_confirmed_inflation_factor_that_is_not_the_years_is_a_warning():
    [cause] = causes_of(price_cap(2013, "6.10% 0.72% 0.40% 4.98%", "Large Use|100.00||2.0000||4.98%|104.98|2.0996"))
    assert (cause.check.severity, cause.filed, cause.recomputed) == ("warning", D("6.1"), D("1.6"))


def test_a_step_towards_an_all_fixed_residential_rate_is_not_checked():
    sheet = price_cap(2017, "1.90% 0.00% 0.30% 1.60%", "Residential|18.00||0.0120||1.60%|21.34|0.0081")
    assert [each.verdict for each in comparisons_of(sheet) if each.check.id == "price_cap.rate"] == ["not_checked"] * 2


def test_a_row_that_cannot_be_placed_is_reported_and_not_guessed():
    sheet = price_cap(
        2026,
        "3.70% 0.00% 0.30% 3.40%",
        "Large Use|100.00||2.0000||3.40%|103.40|2.0680\nResidential 1.00 2.00 3.00 3.40% 4.00",
    )
    [unread] = filing_of(sheet).unread
    assert "the price cap sheet, line 6" in str(unread)
