"""Worker processes with a time limit. A task that hangs or crashes costs that task only.

Workers are new interpreters, not forks: they inherit no threads or locks, never import the caller's main module, and
can be started from a task runner's daemon process.
"""

import contextlib
import os
import pickle
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from operator import call
from queue import SimpleQueue
from typing import Any, BinaryIO, Generic, TypeVar, cast

from ...model.limits import MOST_SECONDS
from .process import ERRANDS, RESULT, TASK, receive, send

Item = TypeVar("Item")
Process = subprocess.Popen[bytes]

_START = f"import sys; sys.path[:] = sys.argv[1:]; from {__package__}.process import serve; serve()"
_ONE_THREAD = dict.fromkeys(("POLARS_MAX_THREADS", "OPENBLAS_NUM_THREADS"), "1")


class Crashed(Exception):
    """The worker died on a task. The message is its exit status."""


class TimedOut(Exception):
    """The message is the limit, in seconds."""


def cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


class Pool:
    """It has a process for each thread that asks at once, and keeps it for the next."""

    def __init__(self, seconds: float = MOST_SECONDS) -> None:
        self._seconds, self._closed = seconds, False
        self._idle: deque[Process] = deque()
        self._all: set[Process] = set()
        self._busy: set[threading.Thread] = set()
        # Linux ends a worker with the thread that started it, so one thread that lasts starts them all.
        self._starter = ThreadPoolExecutor(1, "ratecheck-pool")

    def ask(self, task: Callable[..., Any], *arguments: object) -> bytes:
        """The task's result, pickled."""
        self._busy.add(threading.current_thread())
        try:
            process = self._take()
            answer = self._exchange(process, self._order(task, *arguments))
            self._idle.append(process)
            return answer
        finally:
            self._busy.discard(threading.current_thread())

    def _order(self, task: Callable[..., Any], *arguments: object) -> bytes:
        return TASK + pickle.dumps((task, arguments, self._seconds))

    def _exchange(self, process: Process, message: bytes) -> bytes:
        started = time.monotonic()
        with contextlib.suppress(OSError):  # A dead worker gives no answer, which is dealt with below.
            send(cast(BinaryIO, process.stdin), message)
        if (answer := receive(cast(BinaryIO, process.stdout))) is None:
            self._dismiss(process)
            if time.monotonic() - started >= self._seconds:
                raise TimedOut(f"{self._seconds:g}")
            raise Crashed(process.returncode)
        if answer.startswith(ERRANDS):
            return self._exchange(process, RESULT + pickle.dumps(self._share(process, *pickle.loads(answer[1:]))))
        return answer[1:]

    def _share(self, asker: Process, task: Callable[[Any], Any], items: Sequence[Any]) -> list[bytes]:
        """The asker works through its errands, and each free core helps. What a helper fails at, the asker does."""
        waiting, results, helpers = deque(range(len(items))), {}, []

        def help_out() -> None:
            with contextlib.suppress(Crashed, TimedOut, RuntimeError):  # The last is a closed pool's.
                for at in _drained(waiting):
                    results[at] = self.ask(task, items[at])
                    if len(self._busy) >= cores():
                        break
            self._busy.discard(threading.current_thread())

        def hire() -> None:
            for _ in range(min(cores() - len(self._busy), len(waiting))):
                helpers.append(threading.Thread(target=help_out, daemon=True))
                self._busy.add(helpers[-1])
                helpers[-1].start()

        def do(at: int) -> None:
            results[at] = self._exchange(asker, self._order(task, items[at]))

        try:
            for at in _drained(waiting):
                hire()
                do(at)
        finally:
            waiting.clear()
            for helper in helpers:
                helper.join()
        for at in set(range(len(items))) - results.keys():
            do(at)
        return [results[at] for at in range(len(items))]

    def close(self) -> None:
        self._closed = True
        for process in list(self._all):
            process.kill()
        while self._idle:
            self._dismiss(self._idle.pop())
        self._starter.shutdown(wait=False)

    def _take(self) -> Process:
        with contextlib.suppress(IndexError):
            return self._idle.pop()
        command = [sys.executable, "-c", _START, *map(str, sys.path)]
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "env": os.environ | _ONE_THREAD}
        process = cast(Process, self._starter.submit(subprocess.Popen, command, **pipes).result())
        self._all.add(process)
        if self._closed:
            process.kill()
        return process

    def _dismiss(self, process: Process) -> None:
        with contextlib.suppress(OSError), process:
            process.kill()
        self._all.discard(process)


class Spread(Iterator[tuple[Item, Any]], Generic[Item]):
    """A task on each item, on all cores. It gives each result, or its `Crashed` or `TimedOut`, as it is finished.

    The work starts at once, so the caller is free meanwhile. It ends with the last item, or when the caller lets go.
    """

    def __init__(self, task: Callable[[Item], Any], items: Sequence[Item], seconds: float = MOST_SECONDS) -> None:
        self._pool, self._waiting, self._left = Pool(seconds), deque(items), len(items)
        self._done: SimpleQueue[tuple[Item, bytes | Exception]] = SimpleQueue()
        for _ in range(min(cores(), len(items))):
            threading.Thread(target=_feed, args=(self._pool, task, self._waiting, self._done), daemon=True).start()

    def __next__(self) -> tuple[Item, Any]:
        if not self._left:
            self._pool.close()
            raise StopIteration
        item, outcome = self._done.get()
        self._left -= 1
        if isinstance(outcome, bytes):
            return item, pickle.loads(outcome)
        if isinstance(outcome, Crashed | TimedOut):
            return item, outcome
        raise outcome

    def __del__(self) -> None:
        self._waiting.clear()
        self._pool.close()


def _feed(pool: Pool, task: Callable[[Item], Any], waiting: deque[Item], done: SimpleQueue[tuple[Item, Any]]) -> None:
    for item in _drained(waiting):
        try:
            done.put((item, pool.ask(task, item)))
        except Exception as error:
            done.put((item, error))


class Helpers:
    """Workers that share some tasks with the caller. They can get ready while it does what only one core can."""

    def __init__(self) -> None:
        self._pool, self._threads = Pool(MOST_SECONDS), []

    def get_ready(self, task: Callable[[], None]) -> None:
        self._start(partial(self._pool.ask, task))

    def share_out(self, tasks: Sequence[Callable[[], None]]) -> None:
        """What a worker could not do is done here, where it either succeeds or raises its error to the caller."""
        waiting, undone = deque(tasks), set(tasks)

        def work(do: Callable[[Callable[[], None]], object]) -> None:
            for task in _drained(waiting):
                do(task)
                undone.discard(task)

        self._wait()
        self._start(partial(work, self._pool.ask), most=len(tasks) - 1)
        try:
            work(call)
        finally:
            waiting.clear()
        self._wait()
        for task in undone:
            task()

    def close(self) -> None:
        self._pool.close()

    def _start(self, errand: Callable[[], object], most: int = sys.maxsize) -> None:
        def quietly() -> None:
            with contextlib.suppress(Crashed, TimedOut, OSError, RuntimeError):  # The last is a closed pool's.
                errand()

        for _ in range(min(cores() - 1, most)):
            self._threads.append(threading.Thread(target=quietly, daemon=True))
            self._threads[-1].start()

    def _wait(self) -> None:
        while self._threads:
            self._threads.pop().join()


def _drained(waiting: deque[Item]) -> Iterator[Item]:
    """Several threads may take from one queue."""
    with contextlib.suppress(IndexError):
        while True:
            yield waiting.popleft()
