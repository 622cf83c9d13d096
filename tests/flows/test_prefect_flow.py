"""The main job as a flow, on a Prefect server of the test's own."""

import json
import subprocess
import sys

import httpx
import pytest
from harness import EXAMPLES, Warehouse
from local_servers import eventually
from small_filings import application, tariff

pytestmark = pytest.mark.xdist_group("prefect")

# The first worker that is given the tariff dies, as one that runs out of memory does.
PROGRAM = """
import pathlib
from ratecheck.cli import main
from ratecheck.flows.workers import pool

ask, died = pool.Pool.ask, []

def once_in_vain(self, task, job, *rest):
    if pathlib.Path(job.path).name == "unlucky.txt" and not died:
        died.append(job)
        return ask(self, __import__("os")._exit, 137)
    return ask(self, task, job, *rest)

pool.Pool.ask = once_in_vain
main()
"""


@pytest.fixture(scope="module")
def flow_run(tmp_path_factory, prefect_settings):
    folder = tmp_path_factory.mktemp("flow")
    (folder / "broken.pdf").write_bytes(b"%PDF-")
    files = [EXAMPLES / "puc_2026_retypeset.pdf", folder / "broken.pdf"]
    files += [application(folder / "application.txt"), tariff(folder / "unlucky.txt")]
    by_flow = Warehouse(folder)
    line = [sys.executable, "-c", PROGRAM, "run", *files, "--warehouse", by_flow.path, "--out", by_flow.reports]
    done = subprocess.run(line, env=prefect_settings, capture_output=True, text=True)
    assert done.returncode == 3, done.stderr
    with httpx.Client(base_url=prefect_settings["PREFECT_API_URL"], trust_env=False) as http:
        [run] = http.post("flow_runs/filter", json={"sort": "START_TIME_DESC", "limit": 1}).json()
        of_the_run = {"flow_runs": {"id": {"any_": [run["id"]]}}}
        yield by_flow, files, lambda what: http.post(f"{what}/filter", json=of_the_run).json()


def test_the_flow_and_the_plain_steps_give_the_same_warehouse(flow_run, warehouse):
    by_flow, files, _ = flow_run
    assert warehouse.run(*files).code == 3
    assert by_flow.content() == warehouse.content()


def test_each_document_is_a_task_and_only_a_fault_of_the_machine_is_tried_again(flow_run):
    _, files, ask = flow_run

    def ended():
        runs = {each["name"]: each for each in ask("task_runs") if each["state_type"] in ("COMPLETED", "FAILED")}
        return all(file.name in runs for file in files) and runs

    runs = eventually(ended)
    assert {file.name: (runs[file.name]["state_type"], runs[file.name]["run_count"]) for file in files} == {
        "puc_2026_retypeset.pdf": ("COMPLETED", 1),
        "application.txt": ("COMPLETED", 1),
        "unlucky.txt": ("COMPLETED", 2),
        "broken.pdf": ("FAILED", 1),
    }
    assert "cut short" in runs["broken.pdf"]["state"]["message"]


def test_the_open_findings_are_a_table_artifact(flow_run):
    [table] = [each for each in flow_run[2]("artifacts") if each["key"] == "ratecheck-findings"]
    [row] = [row for row in json.loads(table["data"]) if row["severity"] == "error"]
    assert (table["type"], row["check_id"], "13.89" in row["message"]) == ("table", "irm.tariff_rate", True)
