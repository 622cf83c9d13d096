"""Examine documents on a Dask cluster. Bytes go out and frames come back, so the workers share no disk with us."""

import os
import tempfile
import threading
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from ...model.errors import RatecheckError
from ...transforms.parameters import FOLDER_VARIABLE
from ...warehouse.frames import Frames
from ..examine.document import examine, failed
from ..examine.fingerprints import code_fingerprint, has_ocr
from ..examine.job import Job

if TYPE_CHECKING:
    from distributed import Client

_CONNECT_SECONDS = 30
_WORKER_SECONDS = 120
_SENT_AHEAD = 2  # documents a worker, which bounds the bytes in flight
_one_at_a_time = threading.Lock()
"""PDFium is not safe in threads, and the parameters are named in the environment."""


class ClusterLost(RatecheckError):
    exit_code = 4


class OtherRelease(RatecheckError):
    """A worker would not give the rows that this machine would."""


def examine_on_cluster(jobs: list[Job], address: str) -> Iterator[tuple[Job, Frames]]:
    """Each document as it is finished. The scheduler gives a dead worker's documents to the others."""
    with _connected(address) as client:
        from distributed import wait

        waiting, sent = iter(jobs), {}
        shared = _installation(), _own_parameters()
        while True:
            room = _SENT_AHEAD * _workers(client, address) - len(sent)
            for job in islice(waiting, max(room, 0)):
                future = client.submit(_examine_there, job, job.archived.read_bytes(), *shared, pure=False)
                sent[future] = job
            if not sent:
                return
            try:
                finished = cast(Any, wait(list(sent), timeout=5, return_when="FIRST_COMPLETED")).done
            except TimeoutError:
                continue
            for future in finished:
                job = sent.pop(future)
                yield job, _result(future, job)


@contextmanager
def _connected(address: str) -> Iterator["Client"]:
    try:
        from prefect_dask import DaskTaskRunner
    except ImportError as error:
        raise RatecheckError("--dask needs the dask extra: pip install 'ratecheck[dask]'") from error

    with ExitStack() as stack:
        try:
            options = {"timeout": _CONNECT_SECONDS, "set_as_default": True}
            client = stack.enter_context(DaskTaskRunner(address=address, client_kwargs=options)).client
        except (OSError, ValueError) as error:
            raise RatecheckError(f"no Dask scheduler answers at {address} ({error})") from error
        try:
            yield client
        except (OSError, CancelledError) as error:
            raise ClusterLost(f"the Dask scheduler at {address} was lost ({error}). Run again to carry on") from error


def _workers(client: "Client", address: str) -> int:
    """Work sent to a cluster without workers would wait for ever."""
    try:
        client.wait_for_workers(1, timeout=_WORKER_SECONDS)
    except TimeoutError:
        raise ClusterLost(f"the Dask cluster at {address} has no workers. Run again to carry on") from None
    return max(len(cast(dict, client.nthreads())), 1)


def _result(future: Any, job: Job) -> Frames:
    from distributed import KilledWorker

    try:
        return future.result()
    except KilledWorker:
        return failed(job.to_try_again(), "each Dask worker that was given it died; the next run will try it again")
    except ImportError as error:
        raise OtherRelease(f"ratecheck is not installed on every Dask worker ({error})") from error


def _installation() -> str:
    return f"code {code_fingerprint()} {'with' if has_ocr() else 'without'} the ocr extra"


def _own_parameters() -> dict[str, bytes]:
    """The user's files, by name."""
    folder = os.environ.get(FOLDER_VARIABLE)
    files = Path(folder).expanduser().iterdir() if folder else ()
    return {file.name: file.read_bytes() for file in files if file.suffix.lower() == ".toml" and file.is_file()}


def _examine_there(job: Job, content: bytes, installation: str, parameters: dict[str, bytes]) -> Frames:
    if installation != _installation():
        raise OtherRelease(f"a Dask worker has ratecheck's {_installation()}, but this machine has {installation}")
    with _one_at_a_time, tempfile.TemporaryDirectory(prefix="ratecheck-") as folder:
        for name, text in parameters.items():
            (Path(folder) / name).write_bytes(text)
        os.environ[FOLDER_VARIABLE] = folder
        try:
            return examine(job, content)
        finally:
            del os.environ[FOLDER_VARIABLE]
