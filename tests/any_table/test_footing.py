"""Tables of no known kind. Each is written here, with its arithmetic worked by hand."""

import gc
import time
from collections import Counter
from statistics import median

import pytest
from footing import measure
from harness import causes_of, comparisons_of

COSTS = """Operating Costs
Item|2024|2025|2026|Total
Operations|1,204,118|1,251,907|1,318,442|3,774,467
Maintenance|688,315|702,664|731,290|2,122,269
Sub-total|1,892,433|1,954,571|2,049,732|5,896,736
Billing|412,876|427,153|439,981|1,280,010
Community relations|31,447|33,208|35,716|100,371
Administration|905,362|948,817|987,254|2,841,433
Sub-total|1,349,685|1,409,178|1,462,951|4,221,814
Total|3,242,118|3,363,749|3,512,683|10,118,550
"""
VARIANCES = """Staff by Department
Department|Budget (A)|Actual (B)|(C) = (B) - (A)|Change|Share
Lines|48,215|51,377|3,162|6.6%|41.2%
Stations|22,904|21,468|(1,436)|(6.3%)|17.2%
Metering|17,351|19,826|2,475|14.3%|15.9%
Fleet|12,688|13,149|461|3.6%|10.5%
Stores|18,532|18,917|385|2.1%|15.2%
Total|119,690|124,737|5,047|4.2%|100.0%
"""
CONTINUITY = """Plant in Service
Item|2022|2023|2024|2025|2026
Opening balance|81,342|84,719|87,953|92,486|95,871
Additions|4,215|4,108|5,362|4,297|6,144
Disposals|(838)|(874)|(829)|(912)|(957)
Closing balance|84,719|87,953|92,486|95,871|101,058
"""
PURCHASES = """Poles Bought
Size|Number|Unit price|Cost
Small|1,243|418.37|520,034
Medium|876|655.12|573,885
Large|319|942.78|300,747
Steel|57|3,118.45|177,752
Composite|138|2,207.63|304,653
Total|2,633|712.90|1,877,071
"""
THOUSANDS = """Spending ($000)
Area|2025|2026
North|412|438
South|1,207|1,251
East|688|703
West|95|101
Total|2,403|2,492
"""
SPARSE = """Storm Costs
Month|Opening|Labour|Insurance|Closing
2025-01-31|48,210.55|14,553.23||62,763.78
2025-02-28|62,763.78|8,445.73||71,209.51
2025-03-31|71,209.51|9,678.03|-35,000.00|45,887.54
2025-04-30|45,887.54|7,812.94||53,700.48
2025-05-31|53,700.48|2,280.74||55,981.22
"""


def tabbed(table):
    return table.replace("|", "\t")


def found(table, old, new):
    assert table.count(old) == 1
    return causes_of(tabbed(table.replace(old, new)))


@pytest.mark.parametrize(
    ("table", "least"), [(COSTS, 20), (VARIANCES, 18), (CONTINUITY, 9), (PURCHASES, 7), (THOUSANDS, 2), (SPARSE, 5)]
)
def test_a_sound_table_is_verified_and_raises_nothing(table, least):
    verdicts = Counter(each.verdict for each in comparisons_of(tabbed(table)))
    assert set(verdicts) <= {"agrees", "rounding"}
    assert verdicts.total() >= least


@pytest.mark.parametrize(
    ("table", "right", "wrong", "check", "line"),
    [
        (COSTS, "427,153", "472,153", "table.sum", 6),
        (COSTS, "1,462,951", "1,462,451", "table.sum", 9),
        (VARIANCES, "2,475", "2,975", "table.sum", 5),
        (VARIANCES, "14.3%", "11.3%", "table.ratio", 5),
        (VARIANCES, "17.2%", "12.2%", "table.ratio", 4),
        (PURCHASES, "942.78", "924.78", "table.ratio", 5),
    ],
)
def test_one_wrong_figure_is_one_warning_on_its_cell(table, right, wrong, check, line):
    (finding,) = found(table, right, wrong)
    assert (finding.check.id, finding.check.severity, finding.source.line) == (check, "warning", line)
    assert str(finding.figure) == wrong
    assert abs(finding.recomputed / type(finding.recomputed)(right.strip("%").replace(",", "")) - 1) < 0.0001


def test_an_opening_balance_is_the_last_closing_one():
    table = CONTINUITY.replace("|95,871\n", "|95,371\n").replace("101,058", "100,558")
    (finding,) = causes_of(tabbed(table))
    assert (finding.check.id, str(finding.figure), finding.recomputed) == ("table.opening", "95,371", 95871)


def test_it_says_when_the_gap_is_one_of_the_lines():
    (finding,) = found(THOUSANDS, "2,403", "1,714")
    assert finding.likely_cause == 'a sum that leaves out "East"'


def test_a_table_that_a_summary_partly_quotes_is_footed_whole():
    table = """EB-2026-0001
Rates effective January 1, 2027
Source|Approved|2027 Test|Variance
Specific Service Charges|290,054|282,990|(7,064)
Late Payment Charges|212,734|202,041|(10,693)
Pole Rentals|60,979|69,329|8,350
Interest Income|222,599|234,294|11,695
Total|786,366|788,654|2,288
"""
    assert not causes_of(tabbed(table))
    assert [str(each.figure) for each in found(table, "(10,693)", "(14,693)")] == ["-14,693"]


def test_a_file_without_rates_is_checked_and_its_cells_can_be_queried(warehouse, tmp_path):
    (tmp_path / "costs.txt").write_text(tabbed(COSTS.replace("427,153", "472,153")))
    (tmp_path / "poles.txt").write_text(tabbed(PURCHASES))
    assert warehouse.run(tmp_path / "costs.txt", tmp_path / "poles.txt").code == 0
    assert warehouse.column("SELECT DISTINCT status FROM documents") == ["no_rates"]
    assert warehouse.rows("SELECT check_id, filed, expected FROM findings") == [("table.sum", 472153, 427153)]
    assert warehouse.column("SELECT state FROM filed_tables") == ["checked", "checked"]
    cell = "SELECT caption, value FROM table_cells WHERE row_label = 'Steel' AND heading = 'Cost'"
    assert warehouse.rows(cell) == [("Poles Bought", 177752)]
    assert len(list(warehouse.reports.glob("filings/*.html"))) == 2
    assert warehouse.command("export", "table_cells", "--format", "csv", "--out", tmp_path).code == 0
    assert len((tmp_path / "table_cells.csv").read_text().splitlines()) == 1 + 32 + 18


def test_time_goes_with_the_number_of_cells():
    def seconds(count):
        """No two calls share a label, which the second would find already read."""
        rows = [(1009 + at * 7919 % 9973, 503 + at * 104729 % 7561) for at in range(count, 2 * count)]
        lines = [f"Feeder F{count}{at}\t{one:,}\t{other:,}\t{one + other:,}" for at, (one, other) in enumerate(rows)]
        start = time.process_time()
        assert len(comparisons_of("\n".join(["Feeder\tDay\tNight\tTotal", *lines]))) >= count
        return time.process_time() - start

    gc.disable()  # A collection would take as long as what the other tests have left is large.
    try:
        seconds(300)
        ratios = [seconds(10 * count) / seconds(count) for count in (400, 401, 402)]
    finally:
        gc.enable()
    assert median(ratios) < 20


REAL = ("brief_A.20-10-018", "decision_A.15-09-001", "tax_decision_A.15-09-001", "workpapers_A.15-09-001")


def test_original_pdfs_are_verified_and_their_one_typo_is_found(shared):
    files = {name: comparisons_of(shared / f"cases/real_tables/{name}.pdf") for name in REAL}
    verified = {(name, e.source) for name, own in files.items() for e in own if e.verdict in ("agrees", "rounding")}
    amiss = [(name, e.filed, e.recomputed) for name, own in files.items() for e in own if e.verdict == "differs"]
    assert len(verified) >= 1500
    assert amiss == [("tax_decision_A.15-09-001", 662286, 622286)]


def test_a_changed_digit_in_an_original_pdf_is_caught(shared):
    path = shared / "cases/real_tables/decision_A.15-09-001.pdf"
    outcomes = Counter(outcome for _, outcome, _ in measure([path], 60, seed=1))
    assert outcomes["missed"] <= 3
    assert outcomes["placed"] >= 0.75 * (outcomes.total() - outcomes["within rounding"])
