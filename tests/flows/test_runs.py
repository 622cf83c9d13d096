"""What one run leaves to the next: what is read again, what is kept, and what `status` says."""

import hashlib
import json
import os
import shutil
import subprocess
import sys
import threading
import zipfile
from decimal import Decimal
from pathlib import Path
from types import SimpleNamespace

import polars as pl
import pytest
from harness import Warehouse
from local_servers import eventually
from small_filings import application, own_parameter, tariff

from ratecheck.flows import pipeline, publish
from ratecheck.flows.examine import fingerprints
from ratecheck.flows.examine.document import examine, failed
from ratecheck.flows.workers import examining as workers
from ratecheck.warehouse.store import intake, run_log
from ratecheck.warehouse.store.archive import archived
from ratecheck.warehouse.store.files import store_of

CHARGES = "SELECT rate FROM rates WHERE charge_key = 'service_charge' ORDER BY rate"


@pytest.fixture
def inbox(tmp_path):
    (tmp_path / "inbox").mkdir()
    return tmp_path / "inbox"


@pytest.fixture(autouse=True)
def examined(monkeypatch):
    """The names of the files that are read. They are read in this process, which is quicker for so few."""
    names = []

    def examine_all(jobs):
        names.extend(Path(job.path).name for job in jobs)
        return ((job, examine(job, job.archived.read_bytes())) for job in jobs)

    monkeypatch.setattr(workers, "examine_all", examine_all)
    return names


@pytest.fixture
def aged(monkeypatch):
    """Files count as old enough for their signature to be trusted."""
    monkeypatch.setattr(intake, "_COARSEST_CLOCK_NS", -(10**9))


def status(warehouse, *words):
    return json.loads(warehouse.command("status", "--format", "json", *words).out)


def test_a_run_with_nothing_new_opens_no_filing_imports_nothing_heavy_and_writes_no_warehouse(warehouse, inbox, aged):
    application(inbox / "a.txt")
    warehouse.run(inbox)
    before = warehouse.path.stat()
    program = (
        "import atexit, sys; from ratecheck.cli import main; "
        "sys.addaudithook(lambda event, given: event == 'open' and print('opened', given[0])); "
        "atexit.register(lambda: print(*(f'<{name}>' for name in sys.modules))); main()"
    )
    words = ["run", inbox, "--warehouse", warehouse.path, "--out", warehouse.reports]
    out = subprocess.run([sys.executable, "-c", program, *words], capture_output=True, text=True, check=True).stdout
    assert ("0 read in this run" in out, "1 error" in out, f"opened {inbox}" in out) == (True, True, False)
    heavy = ("polars", "pandas", "numpy", "pyarrow", "prefect", "great_expectations")
    assert [name for name in heavy if f"<{name}>" in out] == []
    assert warehouse.path.stat().st_ctime_ns == before.st_ctime_ns


def test_a_file_rewritten_with_its_size_and_time_kept_is_a_new_document_and_the_old_one_stays(warehouse, inbox, aged):
    before = tariff(inbox / "a.txt", "30.00").stat()
    warehouse.run(inbox)
    os.utime(tariff(inbox / "a.txt", "31.00"), ns=(before.st_atime_ns, before.st_mtime_ns))
    warehouse.run(inbox)
    assert warehouse.column(CHARGES) == [30, 31]


def test_a_signature_as_young_as_the_clock_is_coarse_is_not_trusted(warehouse, inbox, monkeypatch):
    monkeypatch.setattr(intake, "signature", lambda file: [1, 1, 10**18, 1])
    monkeypatch.setattr(intake, "time", SimpleNamespace(time_ns=lambda: 10**18 + 10**9))
    first = intake.take_in([tariff(inbox / "a.txt", "30.00")], warehouse.path)
    assert intake.take_in([tariff(inbox / "a.txt", "31.00")], warehouse.path).sources != first.sources


def test_a_file_that_is_still_growing_is_left_for_a_later_run(warehouse, inbox, monkeypatch):
    tariff(inbox / "whole.txt", "30.00")
    (inbox / "growing.txt").write_text("TARIFF OF")
    request = pipeline.Request((inbox,), warehouse.path, warehouse.reports, settle=0.01)
    with monkeypatch.context() as meanwhile:
        clock = SimpleNamespace(time_ns=lambda: 0, sleep=lambda _: tariff(inbox / "growing.txt", "31.00"))
        meanwhile.setattr(intake, "time", clock)
        assert f"Still being copied: {inbox / 'growing.txt'}" in pipeline.run(request).lines()
    assert warehouse.column("SELECT path FROM documents") == [str(inbox / "whole.txt")]
    pipeline.run(request)
    assert warehouse.column(CHARGES) == [30, 31]


def test_a_newer_extractor_reads_everything_again_from_the_store(warehouse, inbox, examined, monkeypatch):
    tariff(inbox / "a.txt")
    warehouse.run(inbox)
    before = warehouse.content()
    (inbox / "a.txt").unlink()
    monkeypatch.setattr(fingerprints, "code_fingerprint", lambda: "newer")
    for _ in range(2):
        warehouse.run(inbox)
    assert (examined, warehouse.content()) == (["a.txt", "a.txt"], before)


def test_a_changed_parameter_redoes_the_filings_of_its_time_only(warehouse, inbox, tmp_path, examined):
    tariff(inbox / "2026.txt")
    application(inbox / "2010.txt")
    warehouse.run(inbox)
    examined.clear()
    warehouse.run(inbox, "--parameters", own_parameter(tmp_path / "own", 2026, "0.0077"))
    assert examined == ["2026.txt"]
    assert warehouse.column("SELECT recomputed FROM comparisons WHERE filed = 0.0041") == [Decimal("0.0077")]


def test_the_arrival_of_ocr_redoes_what_was_not_read_whole(warehouse, inbox, examined, monkeypatch):
    tariff(inbox / "whole.txt")
    (inbox / "not.txt").write_text("Nothing here")
    for has_ocr in (False, True):
        examined.clear()
        monkeypatch.setattr(fingerprints, "has_ocr", lambda has_ocr=has_ocr: has_ocr)
        warehouse.run(inbox)
    assert examined == ["not.txt"]


def test_a_failure_that_is_not_the_files_is_tried_again_and_costs_no_rows(warehouse, inbox, examined, monkeypatch):
    tariff(inbox / "old.txt", "30.00")
    (inbox / "empty.pdf").touch()
    warehouse.run(inbox)
    tariff(inbox / "new.txt", "31.00")
    examined.clear()
    with monkeypatch.context() as bad_day:
        bad_day.setattr(workers, "examine_all", lambda jobs: ((j, failed(j.to_try_again(), "killed")) for j in jobs))
        result = warehouse.run(inbox / "old.txt", inbox / "new.txt", "--docket", "EB-2025-9999")
    assert (result.code, result.out.count(": killed"), warehouse.column(CHARGES)) == (3, 2, [30])
    warehouse.run(inbox)
    assert (examined, warehouse.column(CHARGES)) == (["new.txt"], [30, 31])


def test_a_lost_warehouse_is_rebuilt_with_its_paths_names_and_reviews(warehouse, inbox):
    application(inbox / "a.txt")
    tariff(inbox / "nameless.txt")
    warehouse.run(inbox, "--ldc", "Example Supplied Hydro", "--docket", "EB-2025-9999")
    [finding] = warehouse.column("SELECT finding_id FROM findings WHERE filed = 13.89")
    assert warehouse.command("review", finding, "--dismiss", "--reason", "Settled").code == 0
    before = warehouse.content()
    shutil.rmtree(inbox)
    warehouse.path.unlink()
    assert "2 loaded" in warehouse.run("--rebuild").out
    assert warehouse.content() == before
    assert warehouse.column("SELECT reason FROM findings WHERE status = 'dismissed'") == ["Settled"]


def test_a_damaged_source_is_named_costs_no_rows_and_is_mended_from_the_original(warehouse, inbox):
    tariff(inbox / "a.txt")
    warehouse.run(inbox)
    source = archived(warehouse.path, *warehouse.column("SELECT sha256 FROM documents"))
    tariff(source, "99.00")
    assert "a.txt: its stored source is missing or damaged" in warehouse.run("--rebuild").out
    assert warehouse.column(CHARGES) == [30]
    assert "1 read in this run" in warehouse.run("--rebuild", inbox).out
    assert source.read_bytes() == (inbox / "a.txt").read_bytes()


def test_a_damaged_source_that_the_warehouse_lacks_is_a_failed_file(warehouse, inbox, aged):
    [sha256] = intake.take_in([tariff(inbox / "a.txt")], warehouse.path).sources.values()
    archived(warehouse.path, sha256).write_text("rot")
    result = warehouse.run(inbox)
    assert (result.code, "a.txt: its stored source is damaged" in result.out) == (3, True)
    warehouse.run("--rebuild", inbox)
    assert warehouse.column("SELECT path FROM documents") == [str(inbox / "a.txt")]


def test_a_run_waits_for_another_and_status_shows_it(warehouse, inbox, capsys):
    request, said = pipeline.Request((inbox,), warehouse.path, warehouse.reports), []
    second = threading.Thread(target=pipeline.run, args=[request], daemon=True)
    with run_log.only_run(warehouse.path):
        assert [run["outcome"] for run in status(warehouse)] == ["running"]
        second.start()
        eventually(lambda: said.append(capsys.readouterr().err) or "has been running on" in "".join(said))
        assert not warehouse.path.exists()
    second.join()
    assert [run["outcome"] for run in status(warehouse)] == ["finished", "finished"]


def test_status_shows_runs_and_the_files_that_still_fail(warehouse, inbox):
    for name, content in (("bad.pdf", "no PDF"), ("mended.txt", "")):
        (inbox / name).write_text(content)
    warehouse.run(inbox)
    tariff(inbox / "mended.txt")
    warehouse.run(inbox)
    assert [(run["files"], run["read"], run["failed"]) for run in status(warehouse)] == [(2, 1, 1), (2, 2, 2)]
    assert [failure["path"] for failure in status(warehouse, "--failed")] == [str(inbox / "bad.pdf")]
    assert "neither a PDF" in warehouse.command("status").out


def test_a_folder_that_cannot_be_written_is_named(warehouse, inbox, tmp_path):
    (tmp_path / "file").touch()
    warehouse.reports = tmp_path / "file" / "reports"
    result = warehouse.run(inbox)
    assert (result.code, str(tmp_path / "file") in result.err, status(warehouse)[0]["outcome"]) == (2, True, "failed")
    warehouse.path = tmp_path / "file" / "test.duckdb"
    result = warehouse.run(inbox)
    assert (result.code, f"cannot write {tmp_path / 'file'}" in result.err) == (2, True)


def test_a_name_that_is_not_text_is_still_loaded(warehouse, inbox):
    tariff(inbox / os.fsdecode(b"d\xe9cision.txt"))
    assert warehouse.run(inbox).code == 0
    assert warehouse.column("SELECT path FROM documents") == [str(inbox / "d\\xe9cision.txt")]


def test_loading_in_several_batches_gives_what_one_does(warehouse, inbox, tmp_path, monkeypatch):
    application(inbox / "a.txt")
    tariff(inbox / "b.txt", "30.00")
    warehouse.run(inbox)
    monkeypatch.setattr(publish, "_BYTES_AT_ONCE", 1)
    (batched := Warehouse(tmp_path / "batched")).run(inbox)
    assert warehouse.rows("SELECT * FROM findings") and batched.content() == warehouse.content()


def test_what_an_earlier_release_left_staged_is_read_again(warehouse, inbox, examined):
    content = tariff(inbox / "a.txt", "30.00").read_bytes()
    staged = store_of(warehouse.path) / "staging" / hashlib.sha256(content).hexdigest()[:16]
    staged.parent.mkdir(parents=True)
    with zipfile.ZipFile(staged, "w") as tables:
        tables.writestr("document", pl.DataFrame({"path": ["a.txt"]}).write_ipc(None).getvalue())
    warehouse.run(inbox)
    assert (examined, warehouse.column(CHARGES), staged.exists()) == (["a.txt"], [30], False)
