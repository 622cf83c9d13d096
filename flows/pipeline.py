"""The main job. This module alone knows the order of its steps."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..model.errors import RatecheckError
from ..transforms import parameters
from ..warehouse.changes import new_and_resolved, standing_findings
from ..warehouse.connection import refuse_unknown, upgrade
from ..warehouse.store.archive import kept
from ..warehouse.store.discover import discover
from ..warehouse.store.files import plain_errors, store_of
from ..warehouse.store.intake import take_in, unopened
from ..warehouse.store.run_log import only_run
from .examine.job import Job, Spellings
from .plan import Plan, plan
from .publish import is_stale, publish
from .spellings import own_spellings
from .summary import Summary, summarise

if TYPE_CHECKING:
    from ..warehouse.frames import Frames
    from ..warehouse.store.staging import Staging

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
    rebuild: bool = False
    """Read every stored source again."""
    settle: float | None = None
    """Seconds for which a new file must stay unchanged before it is taken."""
    dask: str | None = None
    """The address of a scheduler whose workers are to read the documents."""


def no_progress(doing: str, done: int, total: int) -> None:
    """For a run that nobody is watching."""


def run(request: Request, progress: Progress = no_progress, step: Wrap = lambda function: function) -> Summary:
    """Prefect's flow passes a `step` that makes each step a task, so both ways run the same code in one order."""
    warehouse = request.warehouse
    files = step(discover)(request.paths)
    parameters.fingerprint(None)  # A faulty file of parameters must stop the run, not fail every document.
    refuse_unknown(warehouse)
    if request.rebuild and not (files or kept(warehouse)):
        raise RatecheckError(f"there is nothing to rebuild {warehouse} from: {store_of(warehouse)} holds no sources")
    with own_spellings() as spellings, only_run(warehouse) as entry:
        upgrade(warehouse)
        planned = step(plan_run)(files, request, spellings)
        count, changes = len(planned.jobs), ([], [])
        if planned.jobs or is_stale(warehouse):
            before = standing_findings(warehouse)
            documents = step(read_documents)(planned, request, progress)
            progress("Validating", count, count)
            step(publish)(documents, warehouse)
            documents.discard()
            changes = new_and_resolved(before, standing_findings(warehouse))
        progress("Writing the report", count, count)
        summary = summarise(planned, warehouse, step(report)(request), *changes)
        entry |= summary.counts()
    return summary


def plan_run(files: list[Path], request: Request, spellings: Spellings) -> Plan:
    intake = take_in(files, request.warehouse, request.settle, trusting=not request.rebuild)
    return plan(intake, request.warehouse, request.ldc, request.docket, request.rebuild, spellings)


def read_documents(planned: Plan, request: Request, progress: Progress) -> "Staging":
    """Extract, normalise and recompute what an interrupted run has not already."""
    from ..warehouse.store.staging import Staging, is_finished

    staging = Staging(request.warehouse, planned.spellings)
    jobs = [job for job in planned.jobs if not staging.resume(job)]
    progress("Reading", len(staging), len(planned.jobs))
    examined = _examined(jobs, request.dask)
    import_module("..expectations", __package__)  # It takes seconds, in which the workers are reading.
    for done, (job, frames) in enumerate(examined, len(staging) + 1):
        if is_finished(frames) or job.document_id not in planned.known:
            staging.add(job, frames)
        else:  # A killed worker must not cost a document the rows that it had.
            planned.failed[job.path] = frames["document"]["message"].item()
        progress("Reading", done, len(planned.jobs))
    return staging


def _examined(jobs: list[Job], dask: str | None) -> Iterator[tuple[Job, "Frames"]]:
    if not jobs:
        return iter(())
    if dask:
        from .prefect.cluster import examine_on_cluster

        return examine_on_cluster(jobs, dask)
    from .workers.pool import examine_all

    return examine_all(jobs)


def report(request: Request) -> Path:
    from ..report import write_reports

    with plain_errors(request.out):
        return write_reports(request.warehouse, request.out, unopened(request.warehouse))
