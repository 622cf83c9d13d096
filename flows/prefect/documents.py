"""Each document as a Prefect task, named for its file. The task reads it in a worker of the pool, with its limit."""

import pickle
from collections.abc import Iterator
from functools import cache
from itertools import islice
from pathlib import PurePath
from queue import Empty, SimpleQueue
from typing import Any

from prefect import task
from prefect.cache_policies import NO_CACHE
from prefect.futures import PrefectFuture
from prefect.states import Failed, State

from ...model.errors import RatecheckError, UnreadableFile
from ...warehouse.frames import Frames
from ..examine.document import failed
from ..examine.fingerprints import code_fingerprint, has_ocr
from ..examine.job import UNFINISHED, Job
from ..workers.examining import cause_of, examine_archived, largest_first, unfinished
from ..workers.pool import Crashed, Pool, TimedOut
from .runners import Runner, task_runner

_SENT_AHEAD = 2
"""Documents a worker, which bounds the bytes in flight."""
_PATIENCE = 5
"""Seconds after which to ask whether the workers are still there."""


class MachineFault(Exception):
    """Memory or the disk failed, which another try may not meet."""


class OtherRelease(RatecheckError):
    """A worker would not give the rows that this machine would."""


def installation() -> str:
    return f"code {code_fingerprint()} {'with' if has_ocr() else 'without'} the ocr extra"


@cache
def _pool() -> Pool:
    """One for each process that runs tasks."""
    return Pool()


def _is_machine_fault(task: object, task_run: object, state: State) -> bool:
    return isinstance(state.result(raise_on_failure=False), MachineFault)


@task(
    name="read-document",
    task_run_name="{name}",
    retries=1,
    retry_delay_seconds=1,
    retry_condition_fn=_is_machine_fault,
    cache_policy=NO_CACHE,
    persist_result=False,
)
def read_document(name: str, order: bytes, wanted: str) -> Frames | State:
    """A fault of the machine is tried again. The file's own, or its running out of time, fails the task at once."""
    if wanted != installation():
        return _failure(OtherRelease(f"a Dask worker has ratecheck's {installation()}, but this machine has {wanted}"))
    try:
        frames: Frames = pickle.loads(_pool().ask(examine_archived, *pickle.loads(order)))
    except TimedOut as error:
        return _failure(error)
    except Crashed as error:
        raise MachineFault(cause_of(error)) from None
    status, message, fingerprint = frames["document"].select("status", "message", "recipe").row(0)
    if fingerprint == UNFINISHED:
        raise MachineFault(message)
    return _failure(UnreadableFile(message)) if status == "failed" else frames


def _failure(error: Exception) -> State:
    return Failed(message=cause_of(error), data=error)


def examine_as_tasks(jobs: list[Job], dask: str | None) -> Iterator[tuple[Job, Frames]]:
    """Each document as it is finished."""
    waiting, sent = iter(largest_first(jobs)), {}
    done: SimpleQueue[PrefectFuture[Any]] = SimpleQueue()
    try:
        with task_runner(dask) as runner:
            while True:
                for job in islice(waiting, max(_SENT_AHEAD * runner.width() - len(sent), 0)):
                    future = _submit(job, runner)
                    sent[future] = job
                    future.add_done_callback(done.put)
                if not sent:
                    return
                try:
                    future = done.get(timeout=_PATIENCE)
                except Empty:
                    continue
                job = sent.pop(future)
                yield job, _frames(job, runner.outcome(future))
    finally:
        _pool().close()
        _pool.cache_clear()


def _submit(job: Job, runner: Runner) -> PrefectFuture[Any]:
    # Packed, since Prefect and Dask would each take a record apart to look for futures in it.
    order = pickle.dumps((job, job.archived.read_bytes() if runner.is_remote else None))
    parameters = {"name": PurePath(job.path).name, "order": order, "wanted": installation()}
    return runner.prefect.submit(read_document, parameters)


def _frames(job: Job, outcome: Frames | BaseException) -> Frames:
    if isinstance(outcome, OtherRelease):
        raise outcome
    if isinstance(outcome, ImportError):
        raise OtherRelease(f"ratecheck is not installed on every Dask worker ({outcome})")
    if isinstance(outcome, UnreadableFile):
        return failed(job, str(outcome))
    return unfinished(job, cause_of(outcome)) if isinstance(outcome, BaseException) else outcome
