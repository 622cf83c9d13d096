import contextlib
import os
import pickle
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import psutil
import pytest
from harness import EXAMPLES
from misbehaving import behave, heavy_imports, leave_mark, share_errands

from ratecheck.flows.examine.job import UNFINISHED, Job
from ratecheck.flows.workers import pool
from ratecheck.flows.workers.examining import examine_all


def job(path, archived=Path("missing")):
    return Job(path.ljust(64, "0"), path, archived, "fingerprint")


def soon(condition):
    deadline = time.monotonic() + 60
    while not (result := condition()) and time.monotonic() < deadline:
        time.sleep(0.1)
    return result


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_crash_or_a_hang_costs_its_own_file_only(tmp_path):
    jobs = [job("crash"), job("hang", tmp_path / "pid"), job("a"), job("b"), job("c")]
    done = {each.path: answer for each, answer in examine_all(jobs, behave, seconds=3)}
    crashed, hung = (done.pop(name)["document"].row(0, named=True) for name in ("crash", "hang"))
    assert (crashed["status"], crashed["recipe"], hung["status"]) == ("failed", UNFINISHED, "failed")
    assert "crashed" in crashed["message"]
    assert "more than 3 seconds" in hung["message"]
    assert sorted(done) == ["a", "b", "c"]
    assert soon(lambda: all(map(has_ended, done.values())))


def test_work_starts_before_the_first_result_is_asked_for_and_ends_when_the_caller_lets_go(tmp_path):
    results = examine_all([job("hang", tmp_path / "pid")], behave)
    pid = int(soon(lambda: (tmp_path / "pid").exists() and (tmp_path / "pid").read_text()))
    del results
    assert soon(lambda: has_ended(pid))


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere a stuck worker ends when its time runs out")
def test_a_stuck_worker_dies_with_a_parent_that_is_killed(tmp_path):
    program = (
        "import sys, pathlib, misbehaving; from ratecheck.flows.examine import job\n"
        "from ratecheck.flows.workers import examining as workers\n"
        "list(workers.examine_all([job.Job('0', 'hang', pathlib.Path(sys.argv[1]), '')], misbehaving.behave))"
    )
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    with subprocess.Popen([sys.executable, "-c", program, tmp_path / "pid"], env=environment) as parent:
        pid = soon(lambda: (tmp_path / "pid").exists() and (tmp_path / "pid").read_text())
        parent.kill()
    assert soon(lambda: has_ended(int(pid)))


def test_a_worker_imports_no_library_that_it_does_not_need():
    pdf = job("a.pdf", EXAMPLES / "puc_2026_retypeset.pdf")  # With no finding, it needs no second reading.
    assert list(examine_all([pdf], heavy_imports)) == [(pdf, set())]


def test_a_document_whose_archived_copy_has_gone_fails_by_itself():
    ((_, frames),) = examine_all([job("a.pdf")])
    assert "archived copy cannot be opened" in frames["document"]["message"][0]


@pytest.mark.parametrize(("is_fatal", "processes"), [(False, 2), (True, 1)])
def test_a_free_core_helps_with_one_files_errands_and_its_death_loses_none(tmp_path, monkeypatch, is_fatal, processes):
    monkeypatch.setattr(pool, "cores", lambda: 2)
    with contextlib.closing(pool.Pool(seconds=60)) as workers:
        numbers, pids = zip(*pickle.loads(workers.ask(share_errands, tmp_path, is_fatal)), strict=True)
    assert numbers == (0, 1, 2, 3, 4, 5)
    assert len(set(pids)) == processes


@pytest.mark.parametrize(("is_fatal", "processes"), [(False, 2), (True, 1)])
def test_helpers_share_the_callers_tasks_and_their_death_loses_none(tmp_path, monkeypatch, is_fatal, processes):
    monkeypatch.setattr(pool, "cores", lambda: 2)
    (tmp_path / "met").mkdir()
    with contextlib.closing(pool.Helpers()) as helpers:
        helpers.get_ready(os.getpid)
        helpers.share_out([partial(leave_mark, tmp_path, os.getpid(), number, is_fatal) for number in range(5)])
    pids = [(tmp_path / f"done {number}").read_text() for number in range(5)]
    assert len(set(pids)) == processes


def test_a_shared_task_that_fails_raises_its_error_to_the_caller(tmp_path):
    with contextlib.closing(pool.Helpers()) as helpers, pytest.raises(FileNotFoundError):
        helpers.share_out([(tmp_path / "missing").read_bytes, os.getpid])
