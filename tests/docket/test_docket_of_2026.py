"""The docket in ../shared/cases/today, against its truth.json."""

import json
from collections import Counter
from decimal import Decimal

import pytest
from harness import Warehouse

from ratecheck.model.figure import round_half_up

pytestmark = pytest.mark.xdist_group("docket of 2026")

FILES = {
    "model": "ExampleLake_2026-IRM-Rate-Generator-Model_20251103.xlsx",
    "application": "ExampleLake_APPL_2026_IRM_20251103.pdf",
    "decision": "dec_rate_order_ExampleLake_20260319.pdf",
}
PRINTINGS = ["model", "application"]


@pytest.fixture(scope="module")
def truth(shared):
    return json.loads((shared / "cases/today/truth.json").read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def loaded(shared, tmp_path_factory):
    warehouse = Warehouse(tmp_path_factory.mktemp("today"))
    assert warehouse.run(*(shared / "cases/today" / name for name in FILES.values())).code == 0
    return warehouse


def of(file):
    return f"document_id = (SELECT document_id FROM documents WHERE path LIKE '%{FILES[file]}')"


def named(rate_class):
    return rate_class and rate_class.lower()


def test_the_three_files_are_loaded_and_only_the_decisions_changes_are_noted(loaded, truth):
    identity = (truth["distributor"], truth["docket"], truth["effective"], "loaded")
    assert loaded.rows("SELECT ldc, docket, effective_on, status FROM documents") == [identity] * 3
    assert loaded.rows("SELECT severity, check_id FROM findings") == [("note", "decision.change")] * 3
    assert loaded.rows("SELECT * FROM doubts") == []


@pytest.mark.parametrize(
    ("file", "tariff"),
    [*((file, side) for file in PRINTINGS for side in ("current", "proposed")), ("decision", "approved")],
)
def test_every_rate_is_stored(loaded, truth, file, tariff):
    rows = loaded.rows(f"SELECT rate_class, rate, ends_on FROM rates WHERE {of(file)} AND tariff = '{tariff}'")
    due = [each for each in truth["rates"] if each["tariff"] == tariff]
    assert Counter((named(name), rate, end) for name, rate, end in rows if rate is not None) == Counter(
        (named(each["class"]), Decimal(each["rate"]), each["end_date"]) for each in due
    )


@pytest.mark.parametrize("file", PRINTINGS)
def test_every_bill_is_recomputed_to_the_cent(loaded, truth, file):
    rows = loaded.rows(f"SELECT rate_class, kwh, side, round(recomputed_total, 2) FROM bills WHERE {of(file)}")
    assert {(named(name), *rest) for name, *rest in rows} == {
        (named(bill["class"]), bill["kwh"], side, Decimal(bill[side]["total"]))
        for bill in truth["bills"]
        for side in ("current", "proposed")
    }


@pytest.mark.parametrize(("file", "places"), [("model", 2), ("application", 0)])
def test_every_rider_is_traced_to_its_claims(loaded, truth, file, places):
    rows = loaded.sql(f"SELECT * FROM rider_accounts WHERE {of(file)}")
    riders = {"dva": "deferral", "non_wmp": "non_wmp", "ga": "global_adjustment", "cbr": "capacity", "tax": "tax"}
    assert {(named(each["rate_class"]), each["rider"], each["rate"]) for each in rows if each["rate"]} == {
        (named(name), rider, Decimal(own[key]))
        for name, own in truth["derived"]["classes"].items()
        for key, rider in riders.items()
        if Decimal(own[key])
    }
    parts = ("principal", "interest", "claim")
    assert {
        (e["account"][:4], *(round_half_up(Decimal(e[part]), places) for part in parts)) for e in rows if e["account"]
    } == {
        (name[:4], *(round_half_up(Decimal(own[part]), places) for part in parts))
        for name, own in truth["derived"]["accounts"].items()
        if Decimal(own["claim"])
    }


@pytest.mark.parametrize("file", PRINTINGS)
def test_the_models_results_are_recomputed(loaded, truth, file):
    derived = truth["derived"]
    due = {
        "group_1.threshold": [derived["claim"], round(Decimal(derived["threshold"]), 4)],
        "shared_tax.change": [derived["shared_tax"]],
        "generator.carried": derived["forecast_wholesale"].values(),
    }
    for check, values in due.items():
        made = loaded.column(f"SELECT recomputed FROM comparisons WHERE {of(file)} AND check_id = '{check}'")
        for value in map(Decimal, values):
            assert any(each is not None and abs(each / value - 1) < Decimal("0.0002") for each in made), (check, value)


def test_the_summary_and_the_decision_are_held_against_the_model(loaded):
    counts = dict(loaded.rows("SELECT check_id, count(*) FROM comparisons WHERE verdict <> 'not_checked' GROUP BY 1"))
    assert counts["summary.figure"] > 80
    assert (counts["decision.index"], counts["decision.rate"]) == (1, 11)
