"""After kill -9 or a full disk, the warehouse opens, and the next run ends as a clean one does."""

import json
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from harness import ROOT, Warehouse
from small_filings import application, tariff

from ratecheck.warehouse.connection import reading

pytestmark = pytest.mark.xdist_group("mishaps")


def content(folder):
    """Every stored row, so that one doubled under a view that merges them would still show."""
    with reading(Warehouse(folder).path) as db:
        tables = db.execute("SELECT table_name FROM duckdb_tables() WHERE schema_name = 'stored'").fetchall()
        return {table: db.execute(f"FROM stored.{table} ORDER BY ALL").fetchall() for (table,) in tables}


def pages(folder):
    return sorted(file.name for file in Warehouse(folder).reports.rglob("[!.]*"))


@pytest.fixture(scope="module")
def trials(tmp_path_factory):
    folder = tmp_path_factory.mktemp("mishaps")
    start = Warehouse(folder / "start")
    start.run(application(folder / "earlier.txt"))
    [finding] = start.column("SELECT finding_id FROM findings WHERE filed = 13.89")
    assert start.command("review", finding, "--accept", "--reason", "Raised with the applicant").code == 0
    shutil.rmtree(start.reports)
    application(folder / "inbox" / "application.txt", 1)
    for number in range(3):
        tariff(folder / "inbox" / f"{number}.txt", f"3{number}.00")
    done = subprocess.run(
        [sys.executable, ROOT / "tests" / "mishaps.py", folder],
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    before, clean = content(folder / "start"), content(folder / "clean")
    assert (len(before["document"]), len(clean["document"]), len(clean["review"])) == (1, 5, 1)
    return SimpleNamespace(before=before, clean=clean, pages=pages(folder / "clean"), **json.loads(done.stdout))


def assert_recovered(trials, outcome):
    trial = Path(outcome["trial"])
    left = content(trial / "stopped")
    assert left in (trials.before, trials.clean)
    assert (outcome["next"]["code"], content(trial) == trials.clean, pages(trial)) == (0, True, trials.pages)
    unfinished = {row[0] for row in trials.clean["document"]} - {row[0] for row in left["document"]}
    assert sorted(outcome["next"]["read"]) == sorted(unfinished - set(outcome["finished"]))


def test_twenty_seeded_kills_across_a_run_lose_nothing_double_nothing_and_redo_nothing(trials):
    assert [outcome["stopped"]["code"] for outcome in trials.kill_at_step] == [-9] * 20
    for outcome in trials.kill_at_step:
        assert_recovered(trials, outcome)
    # They fell before the reading, within it, and after it.
    assert {len(outcome["next"]["read"]) for outcome in trials.kill_at_step} > {4, 0}


def test_so_do_kills_while_duckdb_is_writing(trials):
    assert -9 in [outcome["stopped"]["code"] for outcome in trials.kill_while_loading]
    for outcome in trials.kill_while_loading:
        assert_recovered(trials, outcome)


def test_a_full_disk_is_named_and_loses_nothing(trials):
    assert len(trials.fill_disk) == 3
    for outcome in trials.fill_disk:
        assert (outcome["stopped"]["code"], "the disk is full" in outcome["stopped"]["error"]) == (4, True)
        assert_recovered(trials, outcome)
