"""Put a run through kills and full disks, and let the next run carry on: `python mishaps.py FOLDER`.

FOLDER holds `inbox`, and `start` with the warehouse that each trial begins from. Every run is a fork of this process,
which has imported the libraries but not used them, so that no run pays for an import.
"""

import json
import os
import random
import resource
import shutil
import signal
import sys
import threading
import time
from pathlib import Path

from harness import Warehouse

import ratecheck.expectations
import ratecheck.report.refresh
from ratecheck.flows.examine.document import examine
from ratecheck.flows.examine.readings import judged
from ratecheck.flows.workers import examining as workers

KILLS_AT_A_STEP = 20
KILLS_WHILE_LOADING = 4
LARGEST_FILES = (100, 30_000, 300_000)
"""In bytes: too small for the log of runs, for a document's frames, and for the warehouse."""
_CHANGES = ("os.rename", "os.remove", "os.rmdir", "shutil.copyfile", "shutil.copymode")


def die():
    os.kill(os.getpid(), signal.SIGKILL)


def watch(trial, on_step):
    """Call `on_step(event)` just before each change to a file of this trial."""

    def hook(event, given):
        is_change = event in _CHANGES or (event == "open" and given[2] & (os.O_WRONLY | os.O_RDWR))
        if is_change and str(given[0]).startswith(str(trial)):
            on_step(event)

    sys.addaudithook(hook)


def kill_at_step(trial, number):
    steps = iter(range(number))
    watch(trial, lambda _: next(steps, None) is None and die())


def kill_while_loading(trial, seconds):
    """DuckDB's own writes cannot be watched, so these are timed from when the draft is made."""
    watch(trial, lambda event: event == "shutil.copymode" and threading.Timer(seconds, die).start())


def fill_disk(_, size):
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


def forked_run(trial, mishap=lambda trial, _: None, when=None):
    """Gives how it ended, the documents that it read, and the time of each of its steps."""
    report, write_end = os.pipe()
    if not (child := os.fork()):
        read, steps = [], []
        workers.examine_all = lambda jobs: (
            read.append(job.document_id) or (job, examine(job, job.archived.read_bytes())) for job in jobs
        )
        watch(trial, lambda event: steps.append((event, time.monotonic())))
        mishap(trial, when)
        result = Warehouse(trial).run(trial.parent / "inbox")
        os.write(write_end, json.dumps({"error": result.err, "read": read, "steps": steps}).encode())
        os._exit(result.code)
    os.close(write_end)
    with os.fdopen(report) as pipe:
        told = json.loads(pipe.read() or "{}")
    return told | {"code": os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])}


def try_out(trial, mishap, when):
    shutil.copytree(trial.parent / "start", trial)
    stopped = forked_run(trial, mishap, when)
    (trial / "stopped").mkdir()
    shutil.copy(Warehouse(trial).path, trial / "stopped")
    finished = [file.name for file in trial.glob("*.store/staging/*")]
    return {"trial": str(trial), "stopped": stopped, "finished": finished, "next": forked_run(trial)}


def main(folder):
    judged((folder / "earlier.txt").read_bytes(), "earlier.txt")  # Once here, or each fork would compile the spellings.
    ratecheck.report.prepare()
    clean = forked_run(shutil.copytree(folder / "start", folder / "clean"))
    steps = clean["steps"]
    drafted = next(at for at, (event, _) in enumerate(steps) if event == "shutil.copymode")
    loading = steps[drafted + 1][1] - steps[drafted][1]
    mishaps = [
        # Each seed takes its step from its own stretch of the run, so that no stretch is missed.
        *((kill_at_step, int((seed + _draw(seed)) / KILLS_AT_A_STEP * len(steps))) for seed in range(KILLS_AT_A_STEP)),
        *((kill_while_loading, _draw(seed) * loading) for seed in range(KILLS_WHILE_LOADING)),
        *((fill_disk, size) for size in LARGEST_FILES),
    ]
    outcomes = {}
    for number, (mishap, when) in enumerate(mishaps):
        outcomes.setdefault(mishap.__name__, []).append(try_out(folder / f"trial {number:02}", mishap, when))
    print(json.dumps(outcomes))


def _draw(seed):
    return random.Random(seed).random()


if __name__ == "__main__":
    main(Path(sys.argv[1]))
