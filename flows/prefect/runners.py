"""Where the documents' tasks run: in threads here, or on a Dask cluster that shares no disk with us."""

from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from typing import Any

from prefect.futures import PrefectFuture
from prefect.task_runners import ThreadPoolTaskRunner

from ...model.errors import RatecheckError
from ..workers.pool import cores

_CONNECT_SECONDS = 30
_WORKER_SECONDS = 120


class ClusterLost(RatecheckError):
    exit_code = 4


@dataclass
class Runner:
    prefect: Any
    """Prefect's task runner."""
    is_remote = False

    def width(self) -> int:
        return cores()

    def outcome(self, future: PrefectFuture[Any]) -> Any:
        """A task's result, or the error that it failed with."""
        return future.result(raise_on_failure=False)


@dataclass
class _DaskRunner(Runner):
    address: str
    is_remote = True

    def width(self) -> int:
        """Work sent to a cluster without workers would wait for ever."""
        try:
            self.prefect.client.wait_for_workers(1, timeout=_WORKER_SECONDS)
        except TimeoutError:
            raise ClusterLost(f"the Dask cluster at {self.address} has no workers. Run again to carry on") from None
        return max(sum(self.prefect.client.nthreads().values()), 1)

    def outcome(self, future: PrefectFuture[Any]) -> Any:
        """The scheduler gives a dead worker's documents to the others, until it has killed too many."""
        from distributed import KilledWorker

        try:
            return super().outcome(future)
        except KilledWorker:
            return RuntimeError("each Dask worker that was given it died; the next run will try it again")
        except ImportError as error:
            return error


@contextmanager
def task_runner(dask: str | None) -> Iterator[Runner]:
    if dask is None:
        with ThreadPoolTaskRunner(max_workers=cores()) as threads:
            yield Runner(threads)
        return
    try:
        from prefect_dask import DaskTaskRunner
    except ImportError as error:
        raise RatecheckError("--dask needs the dask extra: pip install 'ratecheck[dask]'") from error
    with ExitStack() as stack:
        try:
            options = {"timeout": _CONNECT_SECONDS, "set_as_default": True}
            runner = _DaskRunner(stack.enter_context(DaskTaskRunner(address=dask, client_kwargs=options)), dask)
            runner.prefect.client  # noqa: B018  It connects when it is first asked for.
        except (OSError, ValueError) as error:
            raise RatecheckError(f"no Dask scheduler answers at {dask} ({error})") from error
        try:
            yield runner
        except (OSError, CancelledError) as error:
            raise ClusterLost(f"the Dask scheduler at {dask} was lost ({error}). Run again to carry on") from error
