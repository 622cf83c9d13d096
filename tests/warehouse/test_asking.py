"""Questions put to one warehouse of the real filings: SQL, diff, export and the Python API."""

import csv
import subprocess
import sys
from datetime import date
from decimal import Decimal

import openpyxl
import polars as pl
import pytest
from harness import ROOT, Warehouse, decimals

import ratecheck
from ratecheck.warehouse import sheets

pytestmark = pytest.mark.xdist_group("asking")

KINGSTON = "Kingston Hydro Corporation"


@pytest.fixture(scope="module")
def real(shared, tmp_path_factory):
    warehouse = Warehouse(tmp_path_factory.mktemp("real"))
    files = ["filings", "typeset/kingston_2010_irm.xlsx", "typeset/puc_2026_order.pdf", "reference/BillData_2026.xml"]
    warehouse.result = ratecheck.run(
        *(shared / name for name in files), warehouse=warehouse.path, out=warehouse.reports
    )
    return warehouse


def answer(real, number):
    [file] = (ROOT / "sql" / "examples").glob(f"{number:02}_*.sql")
    return real.rows(file.read_text(encoding="utf-8"))


def test_loading_the_real_filings_together_accuses_none_of_them(real):
    assert real.rows("SELECT DISTINCT check_id, severity, ldc FROM findings WHERE check_id LIKE 'history.%'") == [
        ("history.feed", "note", None)
    ]
    assert real.column("SELECT count(*) FROM comparisons WHERE check_id = 'history.files'")[0] > 150
    assert real.column("SELECT count(superseded_by) FROM documents") == [0]


def test_brampton_agrees_with_the_feed_and_algomas_summed_alternatives_are_explained(real):
    query = "SELECT filed FROM comparisons WHERE check_id = 'history.feed' AND item LIKE '%Brampton%'"
    assert set(decimals("30.80 -0.0002 0.0036 0.0126")) <= set(real.column(f"{query} AND verdict = 'agrees'"))
    assert real.column(f"{query} AND verdict = 'differs'") == []
    [message] = real.column("SELECT message FROM findings WHERE likely_cause LIKE '%alternatives%'")
    assert "69.91 (criteria (i))" in message
    assert "4.6211 + 0.7856" in message


def test_every_example_has_a_test():
    tested = {name.split("_")[2] for name in globals() if name.startswith("test_example_")}
    assert {file.name[:2] for file in (ROOT / "sql" / "examples").iterdir()} == tested


def test_example_01_gives_kingstons_three_tariffs_and_its_bill_as_one_history(real):
    assert [(day, basis, rate) for day, basis, _, _, rate, _ in answer(real, 1)] == [
        ("2009-05-01", "approved", Decimal("236.68")),
        ("2009-05-01", "approved", Decimal("10.48")),
        ("2010-05-01", "proposed", Decimal("237.16")),
        ("2010-05-01", "proposed", Decimal("10.25")),
        ("2015-11-01", "bill", Decimal("12.56")),
        ("2026-01-01", "approved", Decimal("138.19")),
    ]


def test_example_02_gives_each_rate_once_though_two_files_print_it(real):
    assert [rate for _, unit, rate in answer(real, 2) if unit == "$"] == decimals("42.81 3.37 0.42 0.25")


def test_example_03_ranks_bills_and_never_adds_alternatives(real):
    rows = answer(real, 3)
    # Brampton: 30.80 - 750 x 0.0002. Its pages have no loss factor, so it has no total.
    assert rows[0] == (1, "Alectra Utilities Corporation, Brampton", "RESIDENTIAL", None, Decimal("30.65"), None)
    # 69.91 + 0.42; then 750 x 1.0873 x (0.0121 + 0.0088) = 17.04, and 750 x 1.0873 x 0.0053 + 0.25 = 4.57
    assert [row[4:] for row in rows if row[3] == "criteria (i)"] == [tuple(decimals("70.33 91.94"))]


def test_example_04_lists_the_riders_that_end_soon(real):
    rows = answer(real, 4)
    assert [row[4:] for row in rows if row[0] == "Algoma Power Inc."] == [(Decimal("-1.05"), 91)]
    assert not any("PUC" in row[0] for row in rows)


def test_example_05_sets_burlingtons_draft_beside_its_order(real):
    assert [row[4:] for row in answer(real, 5) if row[3] == "Service Charge"] == [tuple(decimals("73.13 73.36 0.23"))]


def test_example_06_recovers_kingstons_transmission_percentages_from_its_tariffs(real):
    assert [row[4:] for row in answer(real, 6)] == [("connection", Decimal("-2.2")), ("network", Decimal("3.5"))]


def test_example_07_puts_horizons_large_user_first(real):
    assert answer(real, 7)[0][4:] == tuple(decimals("488590.68 529558.19 8.4"))


def test_example_08_shows_burlington_alone_in_its_province_wide_rates(real):
    assert [row for row in answer(real, 8) if row[2] == 1] == [
        ("capacity_recovery", Decimal("0.0004"), 1, "Burlington Hydro Inc."),
        ("rural_protection", Decimal("0.0015"), 1, "Burlington Hydro Inc."),
    ]


def test_example_09_counts_a_finding_that_two_files_share_once(real):
    assert [row[2:4] for row in answer(real, 9) if row[1] == "EB-2009-0201"] == [(0, 2)]


def test_example_10_says_that_oakville_lacks_last_years_order(real):
    reasons = [row[3] for row in answer(real, 10) if row[1:3] == ("EB-2008-0203", "history.current")]
    assert reasons == ["missing: the previous year's approved tariff"]


def test_example_11_finds_only_algoma_out_of_step(real):
    rows = answer(real, 11)
    assert all("Algoma" in row[0] for row in rows)
    assert ("RESIDENTIAL R1", *decimals("101.68 70.33")) in [row[1:] for row in rows]


@pytest.mark.parametrize(
    "words",
    [
        ("2009", "2010", "--ldc", "kingston"),
        ("EB-2008-0191", "eb-2009-0201"),
        ("EB-2009-0201:current", "kingston_2010_irm.xlsx"),
        ("2010-04-30", "2010:proposed", "--ldc", "Kingston Hydro"),
    ],
)
def test_diff_takes_a_year_a_docket_a_file_or_a_date(real, words):
    result = real.command("diff", *words, "--format", "csv")
    rows = list(csv.reader(result.out.splitlines()))
    assert ["Residential", "Service Charge", "$", "10.48", "10.25", "-0.23", "-2.19", "changed"] in rows
    assert ["Residential", "Service Charge Smart Meters", "$", "", "1", "", "", "new only"] in rows
    assert "same" not in {row[-1] for row in rows}
    assert f"New: {KINGSTON}, EB-2009-0201, proposed" in result.err


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (("2009", "2010"), "--ldc"),
        (("2009", "2010", "--ldc", "Kingstn"), f"Did you mean {KINGSTON}"),
        (("2009", "2012", "--ldc", "Kingston"), "no tariff in the warehouse fits '2012'"),
        (("2026", "2026", "--ldc", "Alectra", "--zone", "Guelph"), "Brampton"),
        (("absent.pdf", "EB-2009-0201"), "absent.pdf"),
    ],
)
def test_diff_says_why_it_cannot_tell_which_tariff_is_meant(real, words, said):
    result = real.command("diff", *words)
    assert (result.code, said in result.err) == (2, True), result.err


def test_export_writes_the_same_exact_rates_in_every_format(real, tmp_path):
    assert real.command("export", "rates", "--out", tmp_path).code == 0
    rates = sorted(real.column("SELECT rate FROM rates WHERE rate IS NOT NULL"))
    assert sorted(pl.read_parquet(tmp_path / "rates.parquet")["rate"].drop_nulls()) == rates
    with (tmp_path / "rates.csv").open(encoding="utf-8", newline="") as stream:
        assert sorted(Decimal(row["rate"]) for row in csv.DictReader(stream) if row["rate"]) == rates
    heading, *rows = openpyxl.load_workbook(tmp_path / "ratecheck.xlsx", read_only=True)["rates"].values
    cells = [row[heading.index("rate")] for row in rows]
    assert sorted(Decimal(str(cell)) for cell in cells if cell is not None) == rates


def test_exported_text_that_begins_like_a_formula_stays_text(real, tmp_path):
    query = "SELECT unnest(['=1+1', '+1', '-1', '@A1']) AS label, -1.5::DECIMAL(28, 10) AS rate"
    ratecheck.export(query=query, out=tmp_path, warehouse=real.path)
    assert (tmp_path / "query.csv").read_text().split()[1:] == ["'=1+1,-1.5", "'+1,-1.5", "'-1,-1.5", "'@A1,-1.5"]
    cells = openpyxl.load_workbook(tmp_path / "ratecheck.xlsx")["query"]["A"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [(text, "s") for text in ("=1+1", "+1", "-1", "@A1")]


def test_rows_beyond_a_sheets_limit_go_on_to_another_sheet(real, tmp_path, monkeypatch):
    monkeypatch.setattr(sheets, "SHEET_ROWS", 2)
    [file] = ratecheck.export(query="SELECT * FROM range(5) AS r(n)", format="xlsx", out=tmp_path, warehouse=real.path)
    columns = [[row[0] for row in sheet.values] for sheet in openpyxl.load_workbook(file)]
    assert columns == [["n", 0, 1], ["n", 2, 3], ["n", 4]]


def test_an_export_that_fails_says_why_and_keeps_the_earlier_file(real, tmp_path):
    (tmp_path / "query.csv").write_text("earlier")
    for words, said in [(["rate"], "Did you mean rates"), (["--query", "SELECT absent", "--format", "csv"], "absent")]:
        result = real.command("export", *words, "--out", tmp_path)
        assert (result.code, said in result.err) == (2, True)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["earlier"]


def test_the_api_gives_frames_of_exact_decimals(real, monkeypatch):
    monkeypatch.setenv("RATECHECK_WAREHOUSE", str(real.path))
    assert real.result.report.is_file()
    assert real.result.findings.equals(ratecheck.findings())
    assert set(ratecheck.findings(severity="warning", ldc="horizon")["docket"]) == {"EB-2010-0131"}
    assert ratecheck.query("SELECT licences FROM distributors WHERE ldc = ?", [KINGSTON]).rows() == [
        (["ED-2003-0057"],)
    ]
    in_force = ratecheck.rates_on(date(2009, 6, 1)).filter(class_key="residential", charge_key="service_charge")
    assert in_force.select("ldc", "rate").rows() == [(KINGSTON, Decimal("10.48"))]
    assert ratecheck.diff(2009, 2010, ldc="Kingston")["change"][0] == Decimal("-0.23")
    lines = ratecheck.bill("PUC", "residential", 750, on="2026-07-01")
    assert lines.filter(description="Service Charge")["amount"].to_list() == decimals("42.81")


def test_the_api_refuses_to_write_and_names_a_wrong_argument(real):
    with pytest.raises(ratecheck.RatecheckError, match="read-only"):
        ratecheck.query("DELETE FROM stored.finding", warehouse=real.path)
    with pytest.raises(ratecheck.RatecheckError, match="'warnings' is not one of"):
        ratecheck.findings(severity="warnings", warehouse=real.path)


def test_importing_the_package_and_running_diff_import_no_frames(real):
    program = (
        "import sys, ratecheck.cli\n"
        "try: ratecheck.cli.main()\n"
        "finally: print(sorted({'polars', 'pandas', 'great_expectations'} & set(sys.modules)))"
    )
    words = ["diff", "2009", "2010", "--ldc", "Kingston", "--warehouse", real.path]
    done = subprocess.run([sys.executable, "-c", program, *words], capture_output=True, text=True, check=True)
    assert done.stdout.endswith("[]\n")
