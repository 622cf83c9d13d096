"""Keep Python's garbage collector from costing a command a third of its time."""

import atexit
import gc
from functools import cache


@cache
def collect_seldom() -> None:
    """Our libraries and documents are millions of objects that live to the end, and each collection visits them all.

    Only a process of our own may do this. A notebook's collector is left alone.
    """
    gc.set_threshold(1_000_000, 20, 20)
    atexit.register(gc.freeze)
