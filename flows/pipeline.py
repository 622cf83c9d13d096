"""The main job. This module alone knows the order of its steps."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..warehouse.changes import standing_findings
from .discover import discover
from .plan import Job, plan
from .publish import is_stale, publish
from .summary import Summary, summarise

if TYPE_CHECKING:
    from ..warehouse.load import Frames

Progress = Callable[[str, int, int], None]
"""Is told what the run is doing, how many documents it has read, and how many it has to read."""
Wrap = Callable[[Callable[..., Any]], Callable[..., Any]]


@dataclass(frozen=True, slots=True)
class Request:
    paths: tuple[Path, ...]
    warehouse: Path
    out: Path
    ldc: str | None = None
    docket: str | None = None
    """For the files of this run that do not say."""


def no_progress(doing: str, done: int, total: int) -> None:
    """For a run that nobody is watching."""


def run(request: Request, progress: Progress = no_progress, step: Wrap = lambda function: function) -> Summary:
    """Prefect's flow passes a `step` that makes each step a task, so both ways run the same code in one order."""
    planned = step(plan)(step(discover)(request.paths), request.warehouse, request.ldc, request.docket)
    count = len(planned.jobs)
    before = standing_findings(request.warehouse)
    if planned.jobs or is_stale(request.warehouse):
        documents = step(read_documents)(planned.jobs, progress)
        progress("Validating", count, count)
        step(publish)(documents, request.warehouse)
    progress("Writing the report", count, count)
    index = step(report)(request)
    return summarise(planned, request.warehouse, index, before)


def read_documents(jobs: list[Job], progress: Progress) -> dict[str, "Frames"]:
    """Extract, normalise and recompute."""
    from .workers import examine_all

    documents = {}
    progress("Reading", 0, len(jobs))
    for job, frames in examine_all(jobs):
        documents[job.document_id] = frames
        progress("Reading", len(documents), len(jobs))
    return documents


def report(request: Request) -> Path:
    from ..report import write_reports

    return write_reports(request.warehouse, request.out)
