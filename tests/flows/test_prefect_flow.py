import os
import subprocess
import sys

from harness import EXAMPLES, Warehouse


def test_the_flow_and_the_plain_steps_give_the_same_warehouse(warehouse, tmp_path):
    filings = [EXAMPLES / "kingston_2010_retypeset.xlsx", EXAMPLES / "puc_2026_retypeset.pdf"]
    warehouse.run(*filings)
    (tmp_path / "flow").mkdir()
    by_flow = Warehouse(tmp_path / "flow")
    words = ["run", *filings, "--prefect", "--warehouse", by_flow.path, "--out", by_flow.reports]
    settings = {"PREFECT_HOME": str(tmp_path / "prefect"), "PREFECT_SERVER_EPHEMERAL_STARTUP_TIMEOUT_SECONDS": "240"}
    done = subprocess.run(
        [sys.executable, "-m", "ratecheck", *words],
        env=os.environ | settings,
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    assert "Task run 'read-documents" in done.stderr
    assert by_flow.content() == warehouse.content()
