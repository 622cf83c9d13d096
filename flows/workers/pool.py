"""Examine a run's documents on all cores. A reader that hangs or crashes costs its own file only.

Workers are new interpreters, not forks: they inherit no threads or locks, and never import the caller's main module.
"""

import contextlib
import os
import pickle
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from queue import SimpleQueue
from typing import TYPE_CHECKING, Any, BinaryIO, cast

from ...model.limits import MOST_SECONDS
from ..examine.job import Job
from .process import receive, send

if TYPE_CHECKING:
    from ...warehouse.frames import Frames

Task = Callable[[Job], Any]
Outcome = bytes | str | OSError
"""A pickled answer, the reason that there is none, or the reason that no worker can be started."""

_START = f"import sys; sys.path[:] = sys.argv[1:]; from {__package__}.process import serve; serve()"
_ONE_THREAD = dict.fromkeys(("POLARS_MAX_THREADS", "OPENBLAS_NUM_THREADS"), "1")


def examine_archived(job: Job) -> "Frames":
    from ..examine.document import examine, failed

    try:
        content = job.archived.read_bytes()
    except OSError as error:
        return failed(job.to_try_again(), f"its archived copy cannot be opened: {error.strerror}")
    return examine(job, content)


def examine_all(
    jobs: list[Job], task: Task = examine_archived, seconds: float = MOST_SECONDS
) -> Iterator[tuple[Job, "Frames"]]:
    """Each document as it is finished, in any order. The work starts at once, so the caller is free meanwhile."""
    return _Pool(jobs, task, seconds)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def _size(job: Job) -> int:
    try:
        return job.archived.stat().st_size
    except OSError:
        return 0


class _Pool(Iterator[tuple[Job, "Frames"]]):
    """Its workers end when the last job is done, or when the caller lets go of it."""

    def __init__(self, jobs: list[Job], task: Task, seconds: float) -> None:
        self._left = len(jobs)
        # The largest go first, so that no core is left with one of them at the end.
        self._waiting = deque(sorted(jobs, key=_size, reverse=True))
        self._done: SimpleQueue[tuple[Job, Outcome]] = SimpleQueue()
        self._workers = [_Worker(self._waiting, self._done, task, seconds) for _ in range(min(_cores(), len(jobs)))]
        for worker in self._workers:
            worker.start()

    def __next__(self) -> tuple[Job, "Frames"]:
        if not self._left:
            raise StopIteration
        job, outcome = self._done.get()
        self._left -= 1
        if isinstance(outcome, OSError):
            raise outcome
        if isinstance(outcome, bytes):
            return job, pickle.loads(outcome)
        from ..examine.document import failed

        return job, failed(job.to_try_again(), outcome)

    def __del__(self) -> None:
        self._waiting.clear()
        for worker in self._workers:
            worker.kill()


class _Worker(threading.Thread):
    """Feeds one process, and starts another when it dies."""

    def __init__(self, waiting: deque[Job], done: SimpleQueue[tuple[Job, Outcome]], task: Task, seconds: float) -> None:
        super().__init__(name="ratecheck-worker", daemon=True)
        self._waiting, self._done, self._task, self._seconds = waiting, done, task, seconds
        self._process: subprocess.Popen[bytes] | None = None

    def run(self) -> None:
        with contextlib.suppress(IndexError):
            while job := self._waiting.popleft():
                try:
                    self._done.put((job, self._ask(job)))
                except OSError as error:
                    self._done.put((job, error))
        self._dismiss()

    def kill(self) -> None:
        if process := self._process:
            process.kill()

    def _ask(self, job: Job) -> bytes | str:
        process = self._process = self._process or _new_process()
        started = time.monotonic()
        with contextlib.suppress(OSError):  # A dead worker gives no answer, which is dealt with below.
            send(cast(BinaryIO, process.stdin), pickle.dumps((self._task, job, self._seconds)))
        if (answer := receive(cast(BinaryIO, process.stdout))) is not None:
            return answer
        self._dismiss()
        if time.monotonic() - started >= self._seconds:
            return (
                f"reading it took more than {self._seconds:g} seconds, which is the limit; split it into smaller files"
            )
        return f"the reader crashed on it, or ran out of memory (exit status {process.returncode})"

    def _dismiss(self) -> None:
        if process := self._process:
            with contextlib.suppress(OSError), process:
                process.kill()
        self._process = None


def _new_process() -> "subprocess.Popen[bytes]":
    command = [sys.executable, "-c", _START, *map(str, sys.path)]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=os.environ | _ONE_THREAD)
