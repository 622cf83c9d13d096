"""Extract, normalise and recompute a run's documents, but for those that an interrupted run has already."""

from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from ..warehouse.frames import Frames
from ..warehouse.store.staging import Staging
from .examine.fingerprints import Fingerprints
from .examine.job import UNFINISHED, Job
from .own_files import OwnFiles
from .plan import Plan

if TYPE_CHECKING:
    from polars import DataFrame

Examiner = Callable[[list[Job]], Iterator[tuple[Job, Frames]]]
"""Gives each document as it is finished, in any order."""


def stage(
    planned: Plan, warehouse: Path, own: OwnFiles, examine_all: Examiner, progress: Callable[[int], None]
) -> Staging:
    staging, fingerprints = Staging(warehouse), Fingerprints(own)

    def fingerprint(job: Job, document: "DataFrame") -> str:
        """The whole of it is known only once the document has its date and its status."""
        status, effective_on = document["status"].item(), document["effective_on"].item()
        return fingerprints.of(status, effective_on, job.corrections)

    def still_holds(job: Job, document: "DataFrame") -> bool:
        made_for = document.select("path", "supplied_ldc", "supplied_docket", "recipe").row(0)
        return made_for == (job.path, job.ldc, job.docket, fingerprint(job, document))

    jobs = [job for job in planned.jobs if not staging.resume(job.document_id, partial(still_holds, job))]
    progress(len(staging))
    examined = examine_all(jobs) if jobs else ()
    import_module("..expectations", __package__)  # It takes seconds, in which the workers are reading.
    for done, (job, frames) in enumerate(examined, len(staging) + 1):
        document = frames["document"]
        if document["recipe"].item() != UNFINISHED:
            document[0, "recipe"] = fingerprint(job, document)
            staging.add(job.document_id, frames.with_table("document", document))
        elif job.document_id not in planned.known:
            staging.add(job.document_id, frames)
        else:  # A killed worker must not cost a document the rows that it had.
            planned.failed[job.path] = document["message"].item()
        progress(done)
    return staging
