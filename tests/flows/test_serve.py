"""`serve`, with the real Prefect server that it starts, and its webhook."""

import json
import os
import re
import subprocess
import sys
from contextlib import suppress

import httpx
import psutil
import pytest
from local_servers import DOCKET, DocumentSearch, dead_port, eventually, listening
from small_filings import application, tariff

from ratecheck.flows.pipeline import Request, run
from ratecheck.flows.schedule.webhook import notify, notify_failure


class Hook(list):
    status = 200

    def __call__(self, path, query, body):
        if self.status == 200:
            self.append(json.loads(body))
        return self.status, b""


def ratecheck(folder, *words, **settings):
    """In a process of its own, as Prefect keeps its settings and its server for the life of one."""
    with (folder / "log").open("w") as log:
        return subprocess.Popen(
            [sys.executable, "-m", "ratecheck", *map(str, words)],
            env=os.environ | {"PREFECT_HOME": str(folder / "prefect")} | settings,
            cwd=folder,
            stdout=log,
            stderr=log,
        )


def test_the_schedule_fires_and_loads_what_arrives_and_the_server_stops_with_it(warehouse, tmp_path):
    inbox, search, hook = tmp_path / "inbox", DocumentSearch(), Hook()
    search.register(7, b"%PDF-1.4 and no more", "Broken")
    (tmp_path / "spellings").mkdir()
    with listening(search) as oeb, listening(hook) as webhook:
        (tmp_path / "ratecheck.toml").write_text(
            f"""
            warehouse = "{warehouse.path.name}"
            inbox = "inbox"
            cron = "0 0 1 1 *"
            settle = 0.5
            spellings = "spellings"
            follow = ["{DOCKET}"]
            webhook = "{webhook}/token-7f3a91"
            """
        )
        words = ["serve", "--every", "3s", "--oeb-url", f"{oeb}/CMWebDrawer"]
        serving = ratecheck(tmp_path, *words, PREFECT_RUNNER_POLL_FREQUENCY="1")
        family = set()

        def when(condition):
            def look():
                assert serving.poll() is None, (tmp_path / "log").read_text()
                family.update(psutil.Process(serving.pid).children(recursive=True))
                return condition()

            return eventually(look)

        def ask(subject):
            return httpx.post(f"{api}/{subject}/filter", timeout=120).json()

        try:
            api = when(lambda: re.search(r"http://127\.0\.0\.1:\d+/api", (tmp_path / "log").read_text()))[0]
            when(lambda: hook)
            application(inbox / "dropped.txt")
            when(lambda: len(hook) == 2)
            [summary] = when(lambda: [each["data"] for each in ask("artifacts") if "1 error," in each["data"]][:1])
            (tmp_path / "spellings" / ".draft").write_text('[classes]\nresidential = ["Hearthside"]')
            (tmp_path / "spellings" / ".draft").rename(tmp_path / "spellings" / "own.toml")
            when(lambda: any("2 read in this run" in each["data"] for each in ask("artifacts")))
            runs, deployments = ask("flow_runs"), ask("deployments")
            (tmp_path / "by hand").mkdir()
            assert ratecheck(tmp_path / "by hand", "run", "absent.pdf", PREFECT_API_URL=api).wait() == 2
            serving.terminate()
            assert serving.wait(300) == 0
            eventually(lambda: not any(map(is_alive, family)), 60)
        finally:
            serving.kill()
            for process in family:
                with suppress(psutil.Error):
                    process.kill()

    assert [message["text"].splitlines()[0] for message in hook] == [
        "ratecheck: 0 new errors, 1 failed file",
        "ratecheck: 1 new error, 0 failed files",
    ]
    assert "1 loaded, 1 failed" in summary
    assert warehouse.rows("SELECT status, path FROM documents ORDER BY 1") == [
        ("failed", str(inbox / DOCKET / "7_Broken.pdf")),
        ("loaded", str(inbox / "dropped.txt")),
    ]
    assert "Example Aaa Hydro" in (warehouse.reports / "index.html").read_text(encoding="utf-8")
    assert search.downloads() == [7]
    by_hand = (tmp_path / "by hand" / "log").read_text()
    assert [words in by_hand for words in ("ratecheck-run", "ratecheck: absent.pdf", "Traceback")] == [
        True,
        True,
        False,
    ]
    assert "token-7f3a91" not in json.dumps([runs, deployments])
    started = sorted((each for each in runs if each["start_time"]), key=lambda each: each["start_time"])
    assert all(each["auto_scheduled"] for each in started)
    assert all(started[at - 1]["end_time"] <= started[at]["start_time"] for at in range(1, len(started)))


def is_alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_a_prefect_server_that_does_not_answer_is_named(tmp_path):
    with dead_port() as port:
        address = f"http://127.0.0.1:{port}/api"
        assert ratecheck(tmp_path, "serve", "--inbox", ".", "--every", "1h", PREFECT_API_URL=address).wait() == 2
    [line] = (tmp_path / "log").read_text().splitlines()
    assert f"no Prefect server answers at {address}" in line


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([], "one of --cron and --every"),
        (["--every", "1h", "--cron", "0 6 * * *"], "one of --cron and --every"),
        (["--every", "0s"], "15m"),
        (["--cron", "61 * * * *"], "five fields"),
        (["--cron", "0 6 * * *", "--timezone", "Ontario"], "America/Toronto"),
        (["--every", "1h", "--webhook", "hook"], "http://"),
        (["--every", "1h", "--follow", "2025-12", "--oeb-url", "http://127.0.0.1"], "not a docket"),
        (["--every", "1h", "--inbox", "no such inbox"], "no such folder"),
    ],
)
def test_a_wrong_call_is_refused_before_anything_starts(warehouse, tmp_path, words, message):
    result = warehouse.command("serve", "--inbox", tmp_path, *words)
    assert (result.code, message in result.err, list(tmp_path.iterdir())) == (2, True, [])


def test_news_waits_for_a_webhook_that_is_down_and_is_told_once(warehouse, tmp_path):
    inbox, hook = tmp_path / "inbox", Hook()
    application(inbox / "wrong.txt")
    tariff(inbox / "sound.txt")
    (inbox / "empty.pdf").touch()
    request = Request((inbox,), warehouse.path, warehouse.reports)
    with listening(hook) as address:
        hook.status = 503
        assert "503" in notify(address, run(request), {})
        hook.status = 200
        for _ in range(2):
            notify(address, run(request), {})
    [message] = hook
    assert [error["path"] for error in message["new_errors"]] == [str(inbox / "wrong.txt")]
    assert message["failed_files"] == [{"path": str(inbox / "empty.pdf"), "cause": "the file is empty"}]


def test_a_run_that_keeps_failing_is_told_of_once_until_it_recovers(warehouse, tmp_path):
    hook = Hook()
    with listening(hook) as address:
        for _ in range(2):
            for _ in range(2):
                notify_failure(address, warehouse.path, "the inbox is gone")
            notify(address, run(Request((tmp_path,), warehouse.path, warehouse.reports)), {})
    assert [message["text"] for message in hook] == ["ratecheck: the run failed: the inbox is gone"] * 2
