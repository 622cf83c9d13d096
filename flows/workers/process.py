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
from queue import SimpleQueue
from typing import BinaryIO, NoReturn

from ...model.collector import collect_seldom

_PR_SET_PDEATHSIG = 1


def send(pipe: BinaryIO, message: bytes) -> None:
    pipe.write(len(message).to_bytes(8, "big") + message)
    pipe.flush()


def receive(pipe: BinaryIO) -> bytes | None:
    """None when the process at the other end has gone."""
    size = int.from_bytes(pipe.read(8), "big")
    message = pipe.read(size)
    return message if size and len(message) == size else None


def serve() -> NoReturn:
    orders, answers = _private_pipes()
    waiting: SimpleQueue[bytes] = SimpleQueue()
    _die_with_parent(orders, waiting)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent answers Ctrl-C, and ends us.
    logging.disable()  # The libraries remark on every oddity of a file.
    warnings.simplefilter("ignore")
    collect_seldom()
    with open(os.devnull, "w") as nowhere:  # noqa: PTH123
        while True:
            task, arguments, seconds = pickle.loads(waiting.get())
            # This timer needs no interpreter lock, so it also ends a library that is stuck in its own code.
            faulthandler.dump_traceback_later(seconds, exit=True, file=nowhere)
            answer = pickle.dumps(task(*arguments), pickle.HIGHEST_PROTOCOL)
            faulthandler.cancel_dump_traceback_later()
            send(answers, answer)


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
