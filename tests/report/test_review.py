"""A reviewer's decisions, and what a revised filing changes."""

import json
import shutil
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import pytest
from harness import Warehouse
from made_up_reports import STALE, TRANSPOSED, application, report_file, rows_of, words_of
from specimen.pages import Mistake

from ratecheck.cli.review import review
from ratecheck.warehouse.changes import new_and_resolved, standing_findings
from ratecheck.warehouse.connection import writing

pytestmark = pytest.mark.xdist_group("review")


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("review")
    for suffix in ("txt", "xlsx"):
        application(folder / "inbox" / f"first.{suffix}", TRANSPOSED | STALE, "October 1, 2009")
    assert Warehouse(folder).run(folder / "inbox").code == 0
    return folder


@pytest.fixture
def filed(original, tmp_path):
    shutil.copytree(original, tmp_path / "copy")
    warehouse = Warehouse(tmp_path / "copy")
    warehouse.inbox = tmp_path / "copy" / "inbox"
    return warehouse


def finding(warehouse, value):
    return warehouse.column(f"SELECT finding_id FROM findings WHERE filed = {value} ORDER BY path")[0]


def statuses(warehouse, value):
    return warehouse.column(f"SELECT status FROM findings WHERE filed = {value} AND NOT superseded")


def dismiss(warehouse, value, reason="Settled by letter"):
    result = warehouse.command("review", finding(warehouse, value)[:7], "--dismiss", "--reason", reason)
    assert result.code == 0, result.err


def test_a_decision_covers_both_formats_and_the_next_run_reports_it(filed):
    dismiss(filed, "13.89", "=Settled <b>by</b> letter")
    assert statuses(filed, "13.89") == ["dismissed"] * 2 and statuses(filed, "0.0052") == ["open"] * 2
    assert filed.run(filed.inbox, "--fail-on", "error").code == 1
    page = report_file(filed, "*.html")
    assert "=Settled <b>by</b> letter" in words_of(page, "findings") and "13.89" not in words_of(page, "questions")
    assert [row["Status"] for row in rows_of(page.with_suffix(".xlsx"), "Findings")] == ["Open", "Dismissed"]
    assert "'=Settled" in filed.command("findings", "--format", "csv").out


def test_fail_on_counts_only_open_findings_but_an_accepted_error_still_stands_on_the_page(filed):
    dismiss(filed, "13.89")
    filed.command("review", finding(filed, "0.0052"), "--accept", "--reason", "Asked in IR 3")
    assert filed.run(filed.inbox, "--fail-on", "warning").code == 0
    assert words_of(report_file(filed, "*.html"), "verdict").startswith("1 rate or bill figure does not add up")
    assert filed.command("review", finding(filed, "13.89"), "--reopen").code == 0
    assert filed.run(filed.inbox, "--fail-on", "warning").code == 1


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        (["zzz", "--accept", "--reason", "x"], "no finding has the id 'zzz'"),
        (["", "--accept", "--reason", "x"], "no finding has the id ''"),
        (["a", "--reason", "x"], "give one of"),
        (["a", "--accept", "--dismiss", "--reason", "x"], "give one of"),
        (["a", "--accept", "--reason", " "], "give the reason"),
    ],
)
def test_a_wrong_call_says_why_and_decides_nothing(filed, words, complaint):
    result = filed.command("review", *words)
    assert result.code == 2 and complaint in result.err
    assert filed.column("SELECT DISTINCT status FROM findings") == ["open"]


def test_the_start_of_several_ids_is_refused(filed):
    with writing(filed.path) as db:
        db.execute("UPDATE stored.finding SET finding_id = 'ab' || finding_id")
    assert "4 findings have an id that begins 'ab'" in filed.command("review", "ab", "--reopen").err


def test_a_review_makes_no_warehouse_where_there_is_none(warehouse):
    assert warehouse.command("review", "abc", "--reopen").code == 2
    assert not warehouse.path.exists()


def test_a_revision_resolves_what_it_mends_and_keeps_the_decision_on_what_it_repeats(filed):
    dismiss(filed, "13.89")
    before = standing_findings(filed.path)
    application(filed.inbox / "revised.txt", TRANSPOSED, "November 2, 2009")
    result = filed.run(filed.inbox, "--fail-on", "error")
    assert result.code == 0 and "0 new, 1 resolved" in result.out
    new, resolved = new_and_resolved(before, standing_findings(filed.path))
    assert (new, [each["filed"] for each in resolved]) == ([], [Decimal("0.0052")])
    assert statuses(filed, "13.89") == ["dismissed"]
    assert json.loads(filed.command("findings", "--status", "open", "--format", "json").out) == []
    page = report_file(filed, "*.html")
    assert "0.0052" in words_of(page, "resolved") and "0.0052;" not in words_of(page, "findings")


def test_a_revision_that_gets_the_figure_wrong_in_another_way_needs_a_new_decision(filed):
    dismiss(filed, "13.89")
    worse = {"proposed/Residential/fixed": Mistake(lambda _: Decimal("19.38"), carried=True)}
    application(filed.inbox / "revised.txt", worse, "November 2, 2009")
    assert "1 new, 2 resolved" in filed.run(filed.inbox).out
    assert statuses(filed, "19.38") == ["open"]


def test_a_decision_does_not_reach_another_distributors_filing(filed):
    dismiss(filed, "13.89")
    other = {"ldc": "Sample Brook Power Inc.", "docket": "EB-2009-9902", "licence": ""}
    filed.run(application(filed.inbox / "other.txt", TRANSPOSED, **other))
    assert filed.column("SELECT status FROM findings WHERE docket = 'EB-2009-9902'") == ["open"]


def test_a_decision_survives_reading_the_files_again_and_losing_the_warehouse(filed):
    dismiss(filed, "13.89")
    with writing(filed.path) as db:
        db.execute("UPDATE stored.document SET recipe = 'an earlier release'")
    assert "2 read in this run" in filed.run(filed.inbox).out
    assert statuses(filed, "13.89") == ["dismissed"] * 2
    filed.path.unlink()
    filed.run(filed.inbox)
    assert statuses(filed, "13.89") == ["dismissed"] * 2


def test_a_decision_survives_an_upgrade_that_words_the_finding_otherwise(filed):
    dismiss(filed, "13.89")
    with writing(filed.path) as db:
        db.execute("UPDATE stored.finding SET cause = cause || ' reworded', finding_id = reverse(finding_id)")
    assert statuses(filed, "13.89") == ["dismissed"] * 2 and statuses(filed, "0.0052") == ["open"] * 2


def test_a_decision_made_while_a_run_publishes_loses_neither(filed):
    finding_id = finding(filed, "13.89")
    with ThreadPoolExecutor() as pool:
        with writing(filed.path) as db:
            deciding = pool.submit(review, finding_id, dismiss=True, reason="Meanwhile", warehouse=filed.path)
            db.execute("UPDATE stored.finding SET message = 'published'")
        deciding.result()
    assert filed.rows(f"SELECT status, message FROM findings WHERE finding_id = '{finding_id}'") == [
        ("dismissed", "published")
    ]
