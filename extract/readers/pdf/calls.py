"""Ask PDFium one thing of many letters or objects at once.

ctypes spends three times as long on checking a call's arguments as PDFium does on answering it, so these go unchecked.
"""

import ctypes
from collections import deque
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from .letters import Numbers


class Handle(ctypes.c_void_p):
    """ctypes would turn a plain pointer into a number, and cut that to 32 bits when it is passed back."""


def unchecked(function: Any, result: Any = ctypes.c_int) -> Any:
    return ctypes.PYFUNCTYPE(result)(ctypes.cast(function, ctypes.c_void_p).value or 0)


def handle_of(thing: Any) -> Handle:
    return ctypes.cast(thing.raw, Handle)


@lru_cache(maxsize=32)
def _buffer(rows: int, columns: int, kind: type) -> tuple[Any, list[list[Any]]]:
    values = np.zeros((rows, columns), kind)
    memory, (down, across) = ctypes.c_char.from_buffer(values.data), values.strides
    return values, [[ctypes.byref(memory, row * down + at * across) for row in range(rows)] for at in range(columns)]


def answers(function: Any, count: int, arguments: Sequence[Iterable[Any]], columns: int, kind: type) -> Numbers:
    """A row for each of `count` calls, of a function that gives its answers through so many pointers."""
    values, pointers = _buffer(max(1024, 1 << count.bit_length()), columns, kind)
    values[:count] = 0
    deque(map(function, *arguments, *pointers), maxlen=0)
    return values[:count].astype(np.float64)


def records(function: Any, count: int, arguments: Sequence[Iterable[Any]], columns: int) -> Numbers:
    """As `answers`, for a function that fills a whole rectangle or matrix through one pointer."""
    values, pointers = _buffer(max(1024, 1 << count.bit_length()), columns, np.float32)
    values[:count] = 0
    deque(map(function, *arguments, pointers[0]), maxlen=0)
    return values[:count].astype(np.float64)
