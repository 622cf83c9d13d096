"""Examine documents in the pool's workers. The readers are imported there, and here only for a failure."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any

from ...model.limits import MOST_SECONDS
from ..examine.job import Job
from .pool import Crashed, Spread, TimedOut
from .process import share_with_pool

if TYPE_CHECKING:
    from ...warehouse.frames import Frames


def examine_archived(job: Job, content: bytes | None = None) -> "Frames":
    """`content` is for a worker that shares no disk with the archive."""
    from ..examine.document import examine, failed

    share = share_with_pool if content is None else map  # A cluster's cores are other workers'.
    try:
        content = job.archived.read_bytes() if content is None else content
    except OSError as error:
        return failed(job.to_try_again(), f"its archived copy cannot be opened: {error.strerror}")
    return examine(job, content, share)


def examine_all(
    jobs: list[Job], task: Callable[[Job], Any] = examine_archived, seconds: float = MOST_SECONDS
) -> Iterator[tuple[Job, "Frames"]]:
    spread = Spread(task, largest_first(jobs), seconds)
    return ((job, unfinished(job, cause_of(each)) if isinstance(each, Exception) else each) for job, each in spread)


def largest_first(jobs: list[Job]) -> list[Job]:
    """So that no core is left with one of them at the end."""

    def size(job: Job) -> int:
        try:
            return job.archived.stat().st_size
        except OSError:
            return 0

    return sorted(jobs, key=size, reverse=True)


def cause_of(error: BaseException) -> str:
    if isinstance(error, TimedOut):
        return f"reading it took more than {error} seconds, which is the limit; split it into smaller files"
    if isinstance(error, Crashed):
        return f"the reader crashed on it, or ran out of memory (exit status {error})"
    return str(error)


def unfinished(job: Job, cause: str) -> "Frames":
    """A failure that is not the file's, so that the next run tries it again."""
    from ..examine.document import failed

    return failed(job.to_try_again(), cause)
