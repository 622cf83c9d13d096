"""`run --dask`, on a scheduler and two workers in processes of their own."""

import json
import os
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from harness import Warehouse
from local_servers import dead_port, eventually
from small_filings import application, own_parameter, tariff

from ratecheck.flows.examine.job import Job
from ratecheck.flows.prefect import documents, runners
from ratecheck.flows.workers.pool import Pool
from ratecheck.model.errors import RatecheckError

distributed = pytest.importorskip("distributed")
pytestmark = pytest.mark.xdist_group("prefect")

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
# Run in each worker. It sees nothing of the test's folder but its own, and the first worker never ends its task.
PRELOAD = """
import os, sys, time
from pathlib import Path

def keep_out(event, arguments):
    if event in ("open", "os.scandir", "os.listdir") and str(arguments[0]).startswith({private!r}):
        raise PermissionError("a worker looked at the client's disk")
    if event == "subprocess.Popen" and "workers.process" in str(arguments[1]) and os.environ["DOOMED"] == "yes":
        Path("busy").touch()
        time.sleep(600)

sys.addaudithook(keep_out)
"""


@pytest.fixture
def dask(tmp_path):
    folder, processes = tmp_path / "cluster", []
    folder.mkdir()
    (folder / "preload.py").write_text(PRELOAD.format(private=str(tmp_path / "client")))

    def start(program, *words, **settings):
        command = [sys.executable, "-m", f"distributed.cli.{program}", *LOOPBACK, *words]
        processes.append(subprocess.Popen(command, cwd=folder, env=os.environ | settings))

    def address():
        try:
            return json.loads((folder / "scheduler.json").read_text())["address"]
        except (OSError, ValueError):
            return None

    try:
        start("dask_scheduler", "--port", "0", "--scheduler-file", "scheduler.json")
        scheduler = eventually(address)
        for doomed in ("yes", "no"):
            start("dask_worker", scheduler, "--no-nanny", "--nthreads", "1", "--preload", "preload.py", DOOMED=doomed)
        with distributed.Client(scheduler, timeout=300) as client:
            client.wait_for_workers(2, timeout=300)
        yield scheduler, processes[1], folder / "busy"
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_cluster_that_loses_a_worker_gives_the_same_warehouse_as_a_local_run(dask, prefect_settings, tmp_path):
    scheduler, doomed, busy = dask
    client = tmp_path / "client"
    for number, suffix in enumerate(["pdf", "xlsx", "txt", "txt"]):
        application(client / "inbox" / f"{number}.{suffix}", number)
    (client / "inbox" / "broken.pdf").write_bytes(b"%PDF-")
    tariff(client / "inbox" / "tariff.txt")
    own_parameter(client / "parameters", 2026, "0.0077")
    (client / "spellings").mkdir()
    (client / "spellings" / "own.toml").write_text('[classes]\nresidential = ["Hearthside"]')
    spelt = client / "inbox" / "tariff.txt"
    spelt.write_text(spelt.read_text().replace("RESIDENTIAL", "HEARTHSIDE"))
    words = (client / "inbox", "--parameters", client / "parameters", "--spellings", client / "spellings")
    local, spread = Warehouse(client / "local"), Warehouse(client / "spread")
    assert local.run(*words).code == 3

    with ThreadPoolExecutor(1) as killer:
        killing = killer.submit(lambda: eventually(busy.exists) and doomed.kill())
        line = ["run", *words, "--dask", scheduler, "--warehouse", spread.path, "--out", spread.reports]
        result = subprocess.run(
            [sys.executable, "-m", "ratecheck", *line], env=prefect_settings, capture_output=True, text=True
        )
        killing.result()
    assert (result.returncode, doomed.wait()) == (3, -9), result.stderr
    assert spread.content() == local.content()
    assert len(spread.column("SELECT 1 FROM findings WHERE filed = 13.89")) == 4
    assert spread.column("SELECT count(*) FROM comparisons WHERE filed = 0.0041 AND recomputed = 0.0077") == [1]
    assert spread.column("SELECT class_key FROM rates WHERE rate = 30") == ["residential"]
    assert "0 read in this run" in spread.run(*words).out


def test_a_scheduler_that_does_not_answer_is_named(monkeypatch):
    monkeypatch.setattr(runners, "_CONNECT_SECONDS", 1)
    with (
        dead_port() as port,
        pytest.raises(RatecheckError, match=f"no Dask scheduler answers at tcp://127.0.0.1:{port}"),
        runners.task_runner(f"tcp://127.0.0.1:{port}"),
    ):
        pytest.fail("it connected")


def test_a_worker_with_another_release_is_refused():
    state = documents.read_document.fn("tariff.txt", b"", "code 0")
    assert state.is_failed() and "this machine has code 0" in state.message


def test_a_task_holds_its_document_to_the_time_limit(tmp_path, monkeypatch):
    pool = Pool(seconds=0.01)
    monkeypatch.setattr(documents, "_pool", lambda: pool)
    job, content = Job("0" * 64, "slow.txt", tmp_path, "0"), application(tmp_path / "slow.txt").read_bytes()
    state = documents.read_document.fn("slow.txt", pickle.dumps((job, content)), documents.installation())
    pool.close()
    assert state.is_failed() and "more than 0.01 seconds" in state.message
