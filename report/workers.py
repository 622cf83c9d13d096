"""Share the filings' pages among the machine's cores.

The workers are plain child processes. Those of `multiprocessing` would run a caller's script again, unless it were
guarded, and cannot be started from a task runner's daemon process.
"""

import os
import pickle
import subprocess
import sys
import tempfile
from pathlib import Path

from ..model.collector import collect_seldom
from . import pages
from .filings import Filing

_WORTH_A_PROCESS = 8
"""A worker takes about as long to start as this many filings take to write."""
_MOST_PROCESSES = 8


def write_filings(warehouse: Path, out: Path, filings: list[Filing]) -> None:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    count = max(1, min(cores, _MOST_PROCESSES, len(filings) // _WORTH_A_PROCESS))
    mine, *others = (filings[start::count] for start in range(count))
    workers = [_start(warehouse, out, share) for share in others]
    try:
        pages.write_filings(warehouse, out, mine)
        for worker, share in zip(workers, others, strict=True):
            if worker.wait():
                # Done here, the share either succeeds or raises the error where the caller can see it.
                pages.write_filings(warehouse, out, share)
    finally:
        for worker in workers:
            worker.kill()
            worker.wait()


def _start(warehouse: Path, out: Path, filings: list[Filing]) -> "subprocess.Popen[bytes]":
    # A file and not a pipe, so that the parent need not wait for the worker to start reading.
    with tempfile.TemporaryFile() as share:
        pickle.dump((warehouse, out, filings), share)
        share.seek(0)
        command, same_code = [sys.executable, "-P", "-m", __name__], {"PYTHONPATH": os.pathsep.join(sys.path)}
        return subprocess.Popen(command, stdin=share, stderr=subprocess.DEVNULL, env=os.environ | same_code)


if __name__ == "__main__":
    collect_seldom()
    pages.write_filings(*pickle.load(sys.stdin.buffer))
