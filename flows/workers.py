"""Examine a run's documents."""

from collections.abc import Iterator

from ..warehouse.load import Frames
from .examine import examine
from .plan import Job


def examine_all(jobs: list[Job]) -> Iterator[tuple[Job, Frames]]:
    """Each document as it is finished, in any order."""
    for job in jobs:
        yield job, examine(job, job.archived.read_bytes())
