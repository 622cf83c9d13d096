"""Replacing a file, withdrawing a document, and correcting a reading."""

import html
import re
import shlex
from datetime import date
from decimal import Decimal

import pytest
from harness import EXAMPLES
from small_filings import application, tariff

from ratecheck.flows.examine.readings import judged
from ratecheck.model.corrections import Correction
from ratecheck.model.history import Arrival, Document
from ratecheck.transforms.history.overwritten import overwritten

NAMED = ("--ldc", "Example Mill Hydro Inc.")
IN_FORCE = "SELECT rate FROM rates_on('2026-06-01') WHERE charge_key = 'service_charge'"


def pages(warehouse):
    return html.unescape(" ".join(page.read_text(encoding="utf-8") for page in warehouse.reports.rglob("*.html")))


def test_what_replaces_a_file_supersedes_it_and_a_rebuild_remembers(warehouse, tmp_path):
    for charge in ("39.00", "30.00", "34.00", "39.00"):
        assert warehouse.run(tariff(tmp_path / "order.txt", charge), *NAMED).code == 0
        assert warehouse.column(IN_FORCE) == [Decimal(charge)]
    assert warehouse.column("SELECT count(superseded_by) FROM documents") == [2]
    assert not warehouse.column("SELECT 1 FROM rates WHERE conflict IS NOT NULL UNION ALL SELECT 1 FROM findings")
    before = warehouse.content()
    warehouse.path.unlink()
    assert warehouse.run("--rebuild").code == 0
    assert warehouse.content() == before


def test_the_whole_of_a_half_copied_file_supersedes_it(warehouse, tmp_path):
    whole = application(tmp_path / "inbox" / "application.txt").read_bytes()
    for content in (whole[: len(whole) // 2], whole):
        (tmp_path / "inbox" / "application.txt").write_bytes(content)
        warehouse.run(tmp_path / "inbox")
    assert warehouse.column("SELECT count(superseded_by) FROM documents") == [1]
    assert warehouse.column("SELECT count(DISTINCT document_id) FROM rates WHERE chosen") == [1]
    assert warehouse.rows("SELECT filed FROM findings WHERE NOT superseded AND severity = 'error'") == [
        (Decimal("13.89"),)
    ]


def document(name, path="/order.pdf", **own):
    facts = {"ldc": "Example Mill", "docket": None, "licence": None, "effective_on": date(2026, 5, 1), "dated": None}
    return Document(name, path, **facts | own)


@pytest.mark.parametrize(
    "other",
    [{"ldc": "Example Falls"}, {"effective_on": date(2027, 5, 1)}, {"status": "failed"}, {"status": "no_rates"}],
)
def test_a_name_that_is_used_again_for_something_else_supersedes_nothing(other):
    arrivals = [Arrival("/order.pdf", "new", 1)]
    assert overwritten({"old": document("old"), "new": document("new")}, arrivals) == {"old": "new"}
    assert overwritten({"old": document("old"), "new": document("new", **other)}, arrivals) == {}


def test_a_backup_does_not_keep_the_old_content_standing_and_a_swap_orders_nothing():
    both = {"old": document("old"), "new": document("new")}
    assert overwritten(both, [Arrival("/order.pdf", "new", 2), Arrival("/backup.pdf", "old", 2)]) == {"old": "new"}
    both["new"] = document("new", "/other.pdf")
    assert overwritten(both, [Arrival("/order.pdf", "new", 2), Arrival("/other.pdf", "old", 2)]) == {}


def test_two_files_in_conflict_are_said_to_be_until_one_is_withdrawn(warehouse, tmp_path):
    files = tariff(tmp_path / "one.txt", "30.00"), tariff(tmp_path / "other.txt", "39.00")
    warehouse.run(*files, *NAMED)
    words = "nothing shows which file is the later"
    bill = ("--ldc", "Example Mill", "--class", "residential", "--kwh", 700, "--on", "2026-06-01", "--loss-factor", 1)
    bill += ("--set", "capacity_recovery=0", "--set", "rural_protection=0", "--set", "standard_supply=0")
    assert words in " ".join(warehouse.command("bill", *bill).err.split())
    for view in ("rates", "rates_on('2026-06-01')", "charge_history", "typical_bills('2026-06-01')"):
        assert words in warehouse.column(f"SELECT max(conflict) FROM {view}")[0]
    assert words in warehouse.command("diff", "one.txt", "other.txt").err
    assert words in pages(warehouse)

    assert warehouse.command("withdraw", "other.txt", "--reason", "A draft").code == 0
    assert warehouse.column(IN_FORCE) == [30]
    assert words not in warehouse.command("bill", *bill).err + pages(warehouse)


def test_a_withdrawn_document_is_in_no_view_or_report_and_comes_back_whole(warehouse, tmp_path):
    inbox = application(tmp_path / "inbox" / "wrong.txt").parent
    application(inbox / "kept.txt", 1)
    warehouse.run(inbox)
    ((document_id, finding_id),) = warehouse.rows(
        "SELECT document_id, finding_id FROM findings WHERE path LIKE '%wrong.txt' AND severity = 'error'"
    )
    warehouse.command("review", finding_id, "--dismiss", "--reason", "Known")
    before = warehouse.content()

    assert "--reason" in warehouse.command("withdraw", "wrong.txt").err
    assert "no loaded document" in warehouse.command("withdraw", "absent.txt", "--reason", "x").err
    assert warehouse.command("withdraw", document_id[:8], "--reason", "Filed in error").code == 0
    assert "wrong.txt" not in pages(warehouse)
    assert "Withdrawn, so passed over" in warehouse.run(inbox).out
    warehouse.path.unlink()
    assert warehouse.run("--rebuild").code == 0
    views = warehouse.column(
        "SELECT DISTINCT table_name FROM duckdb_columns() WHERE column_name = 'document_id' AND schema_name = 'main'"
    )
    assert [view for view in views if document_id in warehouse.column(f"SELECT DISTINCT document_id FROM {view}")] == [
        "withdrawals"
    ]

    assert warehouse.command("withdraw", "wrong.txt", "--restore").code == 0
    assert warehouse.content() == before
    assert "wrong.txt" in pages(warehouse)


def test_a_corrected_figure_is_checked_again_shown_beside_the_reading_and_kept(warehouse, tmp_path):
    path = application(tmp_path / "application.pdf")
    warehouse.run(path)
    ((source,),) = warehouse.rows("SELECT source FROM findings WHERE severity = 'error'")
    for words, cause in (
        (("page 99, line 1", "--confirm"), "application.pdf: no figure was read at page 99, line 1"),
        ((source, "--read", "1.11", "--confirm"), "1.11 was not read at"),
        ((source, "--value", "lots"), "'lots' is not a figure"),
    ):
        refused = warehouse.command("correct", "application.pdf", *words, "--reason", "x")
        assert (refused.code, cause in refused.err) == (2, True)
    before = warehouse.content()

    done = warehouse.command(
        "correct", "application.pdf", source, "--read", "13.89", "--value", "13.98", "--reason", "A smudge"
    )
    assert f"13.89 at {source} is corrected to 13.98" in done.out
    assert not warehouse.rows(f"SELECT 1 FROM findings WHERE source = '{source}'")
    shown = f"SELECT rate, printed, correction FROM rate_printings WHERE source = '{source}'"
    assert warehouse.rows(shown) == [(Decimal("13.98"), "13.89", "read as 13.89, and corrected to 13.98: A smudge")]
    assert "A smudge" in pages(warehouse)
    corrected = warehouse.content()
    assert "0 read in this run" in warehouse.run(path).out
    warehouse.path.unlink()
    warehouse.run("--rebuild")
    assert warehouse.content() == corrected

    (correction_id,) = warehouse.column("SELECT correction_id FROM corrections WHERE applied")
    assert warehouse.command("correct", "--undo", correction_id[:6]).code == 0
    assert warehouse.content() == before


def test_the_command_beside_a_doubt_settles_it(warehouse, tmp_path):
    path = tariff(tmp_path / "order.txt")
    path.write_text(path.read_text().replace("Service Charge", "Quarterly Levy"))
    warehouse.run(path, *NAMED)
    assert warehouse.column("SELECT count(*) FROM doubts") == [1]
    (given,) = re.findall(r"<code>ratecheck (correct \w+ .*?)</code>", pages(warehouse))
    assert warehouse.command(*shlex.split(given)).code == 0
    assert warehouse.rows("SELECT count(*), count(correction), count(doubt) FROM rates") == [(3, 1, 0)]
    assert not warehouse.rows("FROM doubts")


def test_a_mismatch_whose_reading_is_confirmed_becomes_a_finding(warehouse, tmp_path):
    path = tmp_path / "costs.txt"
    path.write_text("Costs\nItem\t2026\nPoles\t41,207\nWires\t18,533\nMeters\t9,871\nTotal\t67,248\n")
    warehouse.run(path)
    assert warehouse.rows("SELECT source FROM doubts") == [("line 6",)]
    assert "New:" in warehouse.command("correct", "costs.txt", "line 6", "--confirm", "--reason", "As printed").out
    assert warehouse.rows("SELECT filed, expected, proof FROM findings") == [
        (67248, 69611, "A reviewer has looked at the page, and vouches for its reading.")
    ]


def test_a_class_and_a_side_can_be_corrected(warehouse, tmp_path):
    warehouse.run(tariff(tmp_path / "order.txt"), *NAMED)
    lighting = ("line 5", "--through", "line 6", "--class", "Street Lighting")
    for words in (lighting, ("line 4", "--side", "proposed")):
        assert warehouse.command("correct", "order.txt", *words, "--reason", "Heading lost").code == 0
    assert warehouse.rows("SELECT tariff, class_key FROM rates ORDER BY position") == [
        ("proposed", "residential"), ("proposed", "street_lighting"), ("proposed", "street_lighting"),
    ]  # fmt: skip
    assert warehouse.rows("SELECT kind, read_as FROM corrections") == [("class", "RESIDENTIAL"), ("side", "approved")]


def test_the_sides_of_a_bill_can_be_changed_over():
    path = EXAMPLES / "kingston_2010_retypeset.xlsx"
    bill = judged(path.read_bytes(), path.name).filing.bills[0]
    current, proposed = (bill.charge("total", side) for side in ("current", "proposed"))
    correction = Correction("1", str(current.source), None, "side", "proposed", None, "")
    turned = judged(path.read_bytes(), path.name, corrections=[correction]).filing.bills[0]
    assert [turned.charge("total", side).source for side in ("current", "proposed")] == [
        proposed.source,
        current.source,
    ]
