"""A reviewer's own expectations, as files."""

import json
import re
from pathlib import Path

import polars as pl
import pytest
from great_expectations import ExpectationSuite
from harness import ROOT, Warehouse, decimals
from small_filings import application
from specimen.histories import first_year
from specimen.writers import write

from ratecheck.expectations import Runner
from ratecheck.expectations.own import own_findings, read_expectations
from ratecheck.model.errors import RatecheckError

pytestmark = pytest.mark.xdist_group("own expectations")

DOCUMENTED = re.search(r"```toml\n(\[\[expectation.*?)```", (ROOT / "docs/warehouse.md").read_text("utf-8"), re.S)[1]


def test_a_file_raises_findings_and_a_change_to_it_needs_no_new_filing(tmp_path):
    warehouse, order, folder = Warehouse(tmp_path), tmp_path / "order.txt", tmp_path / "mine"
    write(first_year().next().order(), order)
    folder.mkdir()

    def run(text):
        (folder / "limits.toml").write_text(text)
        return warehouse.run(order, "--expectations", folder)

    # The service charge is 31.20 x 1.033 = 32.23, which is within a limit of just that.
    assert run(DOCUMENTED.replace("50", "32.23")).code == 0
    assert warehouse.column("SELECT message FROM findings") == []
    assert "0 read in this run" in run(DOCUMENTED.replace("50", "32.22")).out
    [(finding_id, *finding)] = warehouse.rows("SELECT finding_id, check_id, severity, filed, message FROM findings")
    message = "RESIDENTIAL pays 32.23 a month, which is over 32.22."
    assert finding == ["own.residential_fixed", "warning", *decimals("32.23"), message]
    assert "From limits.toml" in warehouse.command("explain", finding_id).out

    before = warehouse.content()
    for query, said in [("SELECT absent FROM rates", "absent"), ("DELETE FROM stored.charge", "one SELECT")]:
        result = run(re.sub(r'(?s)""".*"""', f'"{query}"', DOCUMENTED))
        assert (result.code, "limits.toml" in result.err, said in result.err) == (2, True, True)
    assert warehouse.content() == before
    assert warehouse.run(order).code == 0
    assert warehouse.column("SELECT message FROM findings") == []


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("[[expectation]]", "[[expectation", "not valid TOML"),
        ("[[expectation]]", "", "must stand under an"),
        ('id = "residential_fixed"', "", "needs `id`"),
        ('"warning"', '"fatal"', "error, warning, note"),
        ("to_be_between", "to_be_betwen", "Did you mean `expect_column_values_to_be_between`"),
        ("max_value", "maximum", "maximum"),
        ("[[expectation]]", DOCUMENTED + "[[expectation]]", "already used"),
    ],
)
def test_a_bad_file_is_named_with_its_fault(old, new, said):
    with pytest.raises(RatecheckError, match=rf"limits\.toml.*{re.escape(said)}"):
        read_expectations({Path("limits.toml"): DOCUMENTED.replace(old, new).encode()})


@pytest.mark.parametrize(
    ("columns", "said"),
    [
        ({"rate": [60], "rate_class": ["A"]}, "no column `document_id`"),
        ({"document_id": ["d"], "rate": [60]}, "no column `rate_class`"),
        ({"document_id": ["e"], "rate": [60], "rate_class": ["A"]}, "not in `documents`"),
        ({"document_id": ["d"], "rate": ["sixty"], "rate_class": ["A"]}, "crashed"),
    ],
)
def test_rows_that_do_not_suit_the_expectation_are_an_error_and_not_a_pass(columns, said):
    expectations = read_expectations({Path("limits.toml"): DOCUMENTED.encode()})
    with pytest.raises(RatecheckError, match=rf"limits\.toml.*{said}"):
        own_findings(Runner(), expectations, lambda _: pl.DataFrame(columns), lambda _: {("d", None): "{}"})


@pytest.mark.parametrize(
    ("expectation", "where", "said"),
    [
        ('type = "expect_column_values_to_be_of_type"\ncolumn = "rate"\ntype_ = "int64"', "true", "float64 observed"),
        ('type = "expect_column_mean_to_be_between"\ncolumn = "rate"\nmax_value = 1', "rate > 30", "32.23 observed"),
        ('type = "expect_table_row_count_to_be_between"\nmin_value = 1', "false", "0 observed"),
    ],
)
def test_a_failure_that_names_no_row_is_one_finding(warehouse, tmp_path, expectation, where, said):
    write(first_year().next().order(), tmp_path / "order.txt")
    (tmp_path / "mine").mkdir()
    query = f"SELECT * FROM rates WHERE {where} AND class_key = 'residential'"
    (tmp_path / "mine" / "own.toml").write_text(f'[[expectation]]\nid = "mine"\nquery = "{query}"\n{expectation}')
    assert warehouse.run(tmp_path / "order.txt", "--expectations", tmp_path / "mine").code == 0
    [(check_id, message)] = warehouse.rows("SELECT check_id, message FROM findings")
    assert (check_id, said in message) == ("own.mine", True), message


def test_a_runs_suites_and_results_are_kept_as_the_library_writes_them(warehouse, tmp_path):
    warehouse.run(application(tmp_path / "application.txt"))
    [folder] = tmp_path.glob("*.store/validations/*")
    suites, results = (json.loads((folder / f"{name}.json").read_text()) for name in ("suites", "results"))
    assert {"figures", "words", "rates"} <= {ExpectationSuite(**suite).name for suite in suites}
    failures = [each["result"] for result in results for each in result["results"] if not each["success"]]
    named = {(row["document_id"], row["source"]) for failure in failures for row in failure["unexpected_index_list"]}
    [found] = warehouse.rows("SELECT document_id, source FROM findings")
    assert found in named
