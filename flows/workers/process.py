"""A worker process: it takes tasks on its standard input, and answers each on its standard output."""

import ctypes
import faulthandler
import logging
import os
import pickle
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Sequence
from queue import SimpleQueue
from typing import Any, BinaryIO, NoReturn

from ...model.collector import collect_seldom

TASK, RESULT, ERRANDS = b"t", b"r", b"e"
"""The first byte of a message. Errands are the parts of a task that its worker hands back, to be shared out."""
_PR_SET_PDEATHSIG = 1


def send(pipe: BinaryIO, message: bytes) -> None:
    pipe.write(len(message).to_bytes(8, "big") + message)
    pipe.flush()


def receive(pipe: BinaryIO) -> bytes | None:
    """None when the process at the other end has gone."""
    size = int.from_bytes(pipe.read(8), "big")
    message = pipe.read(size)
    return message if size and len(message) == size else None


class _Worker:
    running: "_Worker | None" = None

    def __init__(self, answers: BinaryIO) -> None:
        self.waiting: SimpleQueue[bytes] = SimpleQueue()
        self._answers, self._seconds = answers, 0.0
        self._nowhere = os.open(os.devnull, os.O_WRONLY)

    def work(self, order: bytes) -> None:
        task, arguments, self._seconds = pickle.loads(order[1:])
        self._start_timer()
        self._answer(RESULT, task(*arguments))

    def share(self, task: Callable[[Any], Any], items: Sequence[Any]) -> list[Any]:
        """It takes its own turn at them. Each has the whole time limit, and so has the rest of this worker's task."""
        self._answer(ERRANDS, (task, items))
        while (message := self.waiting.get()).startswith(TASK):
            self.work(message)
        self._start_timer()
        return [pickle.loads(result) for result in pickle.loads(message[1:])]

    def _start_timer(self) -> None:
        """This timer needs no interpreter lock, so it also ends a library that is stuck in its own code."""
        faulthandler.dump_traceback_later(self._seconds, exit=True, file=self._nowhere)

    def _answer(self, kind: bytes, content: object) -> None:
        message = kind + pickle.dumps(content, pickle.HIGHEST_PROTOCOL)
        faulthandler.cancel_dump_traceback_later()
        send(self._answers, message)


def share_with_pool(task: Callable[[Any], Any], items: Sequence[Any]) -> list[Any]:
    """The task's result for each item. In a worker, they are spread over the cores that the pool has free."""
    return _Worker.running.share(task, items) if _Worker.running and len(items) > 1 else list(map(task, items))


def serve() -> NoReturn:
    orders, answers = _private_pipes()
    worker = _Worker.running = _Worker(answers)
    _die_with_parent(orders, worker.waiting)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent answers Ctrl-C, and ends us.
    logging.disable()  # The libraries remark on every oddity of a file.
    warnings.simplefilter("ignore")
    collect_seldom()
    while True:
        worker.work(worker.waiting.get())


def _private_pipes() -> tuple[BinaryIO, BinaryIO]:
    """Move the pipes out of reach of a library that prints."""
    pipes = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    return pipes


def _die_with_parent(orders: BinaryIO, waiting: SimpleQueue[bytes]) -> None:
    """However the parent ends, its end of the pipe closes. Linux can also tell a worker that is stuck in a library."""

    def listen() -> None:
        while (order := receive(orders)) is not None:
            waiting.put(order)
        os._exit(0)

    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, int(signal.SIGKILL))
    threading.Thread(target=listen, daemon=True).start()
