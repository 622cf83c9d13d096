"""The commands, on the examples and on made-up filings."""

import csv
import io
from decimal import Decimal

import polars as pl
import pytest
from great_expectations.expectations import ExpectColumnValuesToNotBeNull
from harness import EXAMPLES, Warehouse, command, decimals
from make_examples import make_examples
from specimen.applications import EXAMPLE_FALLS
from specimen.rate_model import rate_model
from specimen.writers import FORMATS, write

from ratecheck.expectations.runner import ExpectationCrashed, Runner

pytestmark = pytest.mark.xdist_group("main job")


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    warehouse = Warehouse(tmp_path_factory.mktemp("demo"))
    warehouse.result = warehouse.run(EXAMPLES)
    return warehouse


@pytest.fixture
def clean(tmp_path):
    write(rate_model(EXAMPLE_FALLS), tmp_path / "clean.txt")
    return tmp_path / "clean.txt"


def test_the_demo_finds_the_planted_errors_and_no_others(demo):
    errors = demo.rows(
        "SELECT ldc, filed, expected, likely_cause FROM findings WHERE severity = 'error' AND docket < 'EB-2026' "
        "ORDER BY filed"
    )
    assert errors == [
        ("Example Falls Hydro Inc.", *decimals("2.0871 2.4127"), "last year's rate"),
        ("Example Falls Hydro Inc.", *decimals("13.89 13.98"), "transposed digits"),
        ("Example Falls Hydro Inc.", *decimals("28.00 25.00"), "one wrong digit"),
    ]


def test_the_demos_docket_comes_first_with_one_finding_for_each_planted_fault(demo):
    query = "SELECT check_id FROM findings WHERE docket = 'EB-2026-9903' AND severity <> 'note' ORDER BY 1"
    assert demo.column(query) == [
        "decision.rate",
        "group_1.projected_interest",
        "group_1.rider",
        "summary.figure",
        "wholesale.billing",
    ]
    index = (demo.reports / "index.html").read_text(encoding="utf-8").partition('id="filings"')[2]
    assert index.index("Example Narrows") < index.index("Example Falls")


def test_the_examples_give_the_bill_totals_that_were_filed(demo):
    query = "SELECT recomputed_total FROM bills WHERE class_key = 'residential' AND ldc NOT LIKE 'Example%' ORDER BY 1"
    assert demo.column(query) == decimals("91.90 93.44 121.82 123.41")


def test_a_run_ends_with_a_summary_and_a_report(demo):
    assert demo.result.code == 0
    for words in ("7 loaded", "checked", "7 errors", str(demo.reports / "index.html")):
        assert words in demo.result.out
    assert "Example Falls Hydro Inc." in (demo.reports / "index.html").read_text(encoding="utf-8")


def test_the_committed_examples_are_what_their_script_makes(demo, warehouse, tmp_path):
    (tmp_path / "made").mkdir()
    make_examples(tmp_path / "made")
    warehouse.run(tmp_path / "made")
    query = "SELECT check_id, item, filed, source FROM comparisons ORDER BY ALL"
    assert warehouse.rows(query) == demo.rows(query)


def test_loading_the_same_content_again_changes_nothing(warehouse, clean, tmp_path):
    warehouse.run(clean)
    before = warehouse.content()
    (tmp_path / "renamed.txt").write_bytes(clean.read_bytes())
    assert warehouse.run(clean, tmp_path / "renamed.txt").code == 0
    assert warehouse.content() == before


@pytest.mark.parametrize("suffix", FORMATS)
def test_a_sound_filing_raises_nothing_in_any_format(warehouse, tmp_path, suffix):
    write(rate_model(EXAMPLE_FALLS), tmp_path / f"filing{suffix}")
    assert warehouse.run(tmp_path / f"filing{suffix}", "--fail-on", "warning").code == 0
    assert warehouse.column("SELECT message FROM findings") == []
    assert warehouse.column("SELECT count(*) FROM bills WHERE filed_total = recomputed_total") == [10]


def test_a_broken_file_is_named_and_the_rest_still_load(warehouse, clean, tmp_path):
    broken = tmp_path / "broken.pdf"
    broken.write_bytes((EXAMPLES / "oakville_2009_retypeset.pdf").read_bytes()[:900])
    result = warehouse.run(broken, clean)
    assert result.code == 3
    assert any("broken.pdf" in line and "cut short" in line for line in result.out.splitlines())
    assert sorted(warehouse.column("SELECT status FROM documents")) == ["failed", "loaded"]


def test_fail_on_sets_the_exit_code(demo):
    assert demo.run(EXAMPLES, "--fail-on", "error").code == 1
    assert demo.run(EXAMPLES / "oakville_2009_retypeset.pdf", "--fail-on", "error").code == 0


def test_a_wrong_call_exits_2_and_says_why(warehouse, tmp_path):
    for result, words in [
        (warehouse.run(tmp_path / "absent.pdf"), "absent.pdf"),
        (warehouse.command("sql", "SELECT 1"), "no warehouse"),
        (command("run"), "PATH"),
    ]:
        assert (result.code, words in result.err) == (2, True)


def test_tables_print_as_text_csv_and_json(demo):
    query = "SELECT 0.0125::DECIMAL(28, 10) AS rate, '=1+1' AS label"
    assert demo.sql(query) == [{"rate": Decimal("0.0125"), "label": "=1+1"}]
    assert list(csv.reader(io.StringIO(demo.command("sql", query, "--format", "csv").out)))[1] == ["0.0125", "'=1+1"]
    assert demo.command("sql", query).out.split()[-2:] == ["0.0125", "=1+1"]
    assert demo.command("findings", "--severity", "error").out.count("Example Falls") == 3


def test_a_slipped_decimal_point_that_no_arithmetic_covers_is_a_note(warehouse, tmp_path):
    lines = [
        "RESIDENTIAL SERVICE CLASSIFICATION",
        "Service Charge $ 30.00",
        "Retail Transmission Rate - Network $/kWh 0.1260",
    ]
    (tmp_path / "tariff.txt").write_text("\n".join(lines))
    warehouse.run(tmp_path / "tariff.txt")
    assert warehouse.rows("SELECT check_id, severity, filed FROM findings") == [
        ("shape.range", "note", Decimal("0.126"))
    ]


def test_a_class_without_the_charges_that_the_others_have_is_a_note(warehouse, clean):
    clean.write_text(clean.read_text().replace("Wholesale Market Service Rate\t$/kWh\t0.0052\n", "", 1))
    warehouse.run(clean)
    assert warehouse.column("SELECT rate_class FROM findings WHERE check_id = 'shape.class_complete'") == [
        "Residential"
    ]


def test_an_expectation_that_crashes_is_not_taken_for_a_pass_or_a_finding():
    with pytest.raises(ExpectationCrashed, match="absent"):
        list(Runner().failures("suite", [ExpectColumnValuesToNotBeNull(column="absent")], pl.DataFrame({"rate": [1]})))
