"""Windows' rules, applied on this system, and other people's tools."""

import errno
import json
import lzma
import os
import subprocess
import sys
import threading
import tomllib
from pathlib import Path

import duckdb
import psutil
import pytest
from harness import ROOT
from small_filings import application, tariff

from ratecheck.flows.schedule.messages import message_for
from ratecheck.warehouse import connection


@pytest.fixture
def windows(monkeypatch):
    """No file that this process has open can be replaced, moved or deleted."""

    def refusing(call):
        def guarded(*paths, **options):
            held = {Path(each.path) for each in psutil.Process().open_files()}
            if any(Path(each).resolve() in held for each in paths):
                raise PermissionError(errno.EACCES, "Access is denied", str(paths[0]))
            return call(*paths, **options)

        return guarded

    monkeypatch.setattr(os, "replace", refusing(os.replace))
    monkeypatch.setattr(os, "unlink", refusing(os.unlink))


def an_error(warehouse, tmp_path):
    assert warehouse.run(application(tmp_path / "first.txt")).code == 0
    return warehouse.column("SELECT finding_id FROM findings WHERE severity = 'error'")[0]


def test_the_warehouse_is_not_replaced_while_it_is_open(windows, warehouse, tmp_path, monkeypatch):
    finding_id = an_error(warehouse, tmp_path)
    assert warehouse.command("review", finding_id, "--accept", "--reason", "Asked").code == 0

    with warehouse.path.open("rb") as other:
        with monkeypatch.context() as brief:
            brief.setattr(connection, "_PATIENCE", 0)
            refused = warehouse.run(tariff(tmp_path / "second.txt"))
        assert (refused.code, "is open in another program" in refused.err) == (4, True)
        monkeypatch.setattr(connection.time, "sleep", lambda _: other.close())
        waited = warehouse.run(tmp_path / "second.txt")
    assert (waited.code, "waiting: " in waited.err) == (0, True)
    assert warehouse.column("SELECT count(*) FROM documents") == [2]


def test_a_lock_is_known_whatever_its_words(warehouse, tmp_path, monkeypatch):
    finding_id, opened, freed = an_error(warehouse, tmp_path), connection._open, threading.Event()

    def locked(path, read_only):
        if path == warehouse.path and not freed.is_set():
            raise duckdb.IOException("IO Error: Le processus ne peut pas accéder au fichier")
        return opened(path, read_only)

    monkeypatch.setattr(connection, "_open", locked)
    assert "is locked by another program. Close it there" in warehouse.command("explain", finding_id).err
    monkeypatch.setattr(connection.time, "sleep", lambda _: freed.set())
    waited = warehouse.run(tmp_path / "first.txt")
    assert (waited.code, "waiting: " in waited.err) == (0, True)


def test_a_workbook_left_open_in_excel_costs_only_itself(windows, warehouse, tmp_path):
    an_error(warehouse, tmp_path)
    workbook = warehouse.reports / "findings.xlsx"
    before = workbook.read_bytes()
    with workbook.open("rb"):
        result = warehouse.run(application(tmp_path / "second.txt", 1))
    assert (result.code, f"Not updated: {workbook} is open in another program" in result.out) == (0, True)
    assert "Example Bbb" in (warehouse.reports / "index.html").read_text(encoding="utf-8")
    assert "Not updated" not in warehouse.run(tmp_path / "second.txt").out
    assert workbook.read_bytes() != before


def test_output_suits_cp1252_and_excel(warehouse, tmp_path):
    finding_id, query = an_error(warehouse, tmp_path), "SELECT '2 × 3 − 1 ≠ ' || chr(27) || '[31m' AS words"
    outputs = [
        subprocess.run(
            [sys.executable, "-m", "ratecheck", *words, "--warehouse", warehouse.path],
            env=os.environ | {"PYTHONIOENCODING": "cp1252"}, capture_output=True, check=True,
        ).stdout.decode("cp1252")
        for words in (("explain", finding_id), ("sql", query, "--format", "csv"))
    ]  # fmt: skip
    assert "13.98" in outputs[0]
    assert outputs[1] == "words\n2 × 3 - 1 \\u2260  [31m\n"
    warehouse.command("export", "documents", "--query", query, "--format", "csv", "--out", tmp_path)
    assert (tmp_path / "query.csv").read_text(encoding="utf-8") == "\ufeffwords\n2 × 3 − 1 ≠  [31m\n"
    assert (tmp_path / "documents.csv").read_bytes().startswith(b"document_id,")


EVERY_VIEW = """
import duckdb, json, sys
db = duckdb.connect(sys.argv[1], read_only=True)
names = [name for (name,) in db.sql("SELECT view_name FROM duckdb_views() WHERE NOT internal").fetchall()]
names += [f"{macro}('2026-06-01')" for macro in ("rates_on", "riders_expiring", "typical_bills")]
print(json.dumps([duckdb.__version__, {name: len(db.sql(f"FROM {name}").fetchall()) for name in names}]))
"""


@pytest.mark.parametrize("is_new", [True, False])
def test_duckdb_1_opens_a_new_warehouse_and_a_converted_one(warehouse, tmp_path, is_new):
    client = Path(sys.prefix) / "duckdb-1"
    if not client.is_dir():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("`make test` installs DuckDB 1 beside the project's own")
    if not is_new:
        warehouse.path.write_bytes(lzma.decompress((ROOT / "tests/formats/format_004.duckdb.xz").read_bytes()))
        with duckdb.connect(warehouse.path) as db:
            db.execute("CREATE TABLE my_notes AS SELECT 'kept' AS note")
    warehouse.run(tariff(tmp_path / "order.txt", "31.00"))
    older = os.environ | {"PYTHONPATH": str(client)}
    version, counts = json.loads(subprocess.check_output([sys.executable, "-c", EVERY_VIEW, warehouse.path], env=older))
    assert version.startswith("1.")
    assert counts == {name: warehouse.column(f"SELECT count(*) FROM {name}")[0] for name in counts}
    assert counts["rates"] and (is_new or warehouse.column("FROM my_notes") == ["kept"])
    assert warehouse.column("SELECT comment FROM duckdb_columns() WHERE table_name = 'rates' AND column_name = 'rate'")[
        0
    ]


def test_a_python_that_is_too_new_is_refused_plainly(tmp_path):
    assert tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["requires-python"].endswith("<3.15")
    (tmp_path / "sitecustomize.py").write_text("import sys\nsys.version_info = (3, 15, 0)\n")
    for name in ("pyproject.toml", "constraints.txt"):
        (tmp_path / name).touch()
    make = ["make", "-f", ROOT / "Makefile", "demo", f"PYTHON={sys.executable}"]
    refused = subprocess.run(
        make, cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(tmp_path)}, capture_output=True, text=True
    )
    assert refused.returncode and "ratecheck needs Python 3.11 to 3.14" in refused.stderr
    assert not (tmp_path / ".venv").exists()
    assert "Installing ratecheck" in subprocess.check_output([*make, "--dry-run"], cwd=tmp_path, text=True)


def test_slack_and_teams_each_get_what_they_can_show():
    """Only the message is made. Nothing is sent."""
    error = {"finding_id": "ab12", "ldc": "Example Mill", "docket": None, "path": "/a.pdf", "message": "GS < 50 is 4."}
    news = {"new_errors": [error] * 40, "failed_files": []}
    slack, teams, other = (
        message_for(f"https://{host}/hook", "ratecheck: 40 new errors", news)
        for host in ("hooks.slack.com", "example.webhook.office.com", "example.org")
    )
    assert list(slack) == ["text"]
    assert slack["text"].splitlines()[:2] == ["ratecheck: 40 new errors", "ab12 Example Mill: GS &lt; 50 is 4."]
    assert (teams["type"], teams["attachments"][0]["content"]["type"]) == ("message", "AdaptiveCard")
    assert json.dumps(teams).count("GS < 50 is 4.") == 15
    assert other == slack | teams | news
