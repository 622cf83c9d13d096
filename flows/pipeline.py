"""The main job. This module alone knows the order of its steps."""

from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..model.errors import RatecheckError
from ..report import BATCH, prepare, write_reports
from ..warehouse.changes import new_and_resolved, standing_findings
from ..warehouse.connection import refuse_unknown, upgrade
from ..warehouse.store.archive import kept
from ..warehouse.store.discover import discover
from ..warehouse.store.files import plain_errors, store_of
from ..warehouse.store.intake import take_in, unopened
from ..warehouse.store.run_log import only_run
from .own_files import OwnFiles, OwnFolders
from .plan import Plan, plan
from .publish import is_stale, publish
from .summary import Summary, summarise
from .workers import examining
from .workers.pool import Helpers

if TYPE_CHECKING:
    from .documents import Examiner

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
    """The address of a scheduler whose workers are to read the documents, as tasks of Prefect's flow."""
    own: OwnFolders = field(default_factory=OwnFolders)
    only: str | None = None
    """The one document to read, whatever else is due."""
    all_pictures: bool = False
    """Read in full every picture of this run's files, and not only those that may hold a table of figures."""


def no_progress(doing: str, done: int, total: int) -> None:
    """For a run that nobody is watching."""


def run(
    request: Request,
    progress: Progress = no_progress,
    step: Wrap = lambda function: function,
    examine_all: "Examiner | None" = None,
) -> Summary:
    """Prefect's flow passes a `step` and an `examine_all` that make tasks, so both ways run one code in one order."""
    warehouse = request.warehouse
    files = step(discover)(request.paths)
    refuse_unknown(warehouse)
    if request.rebuild and not (files or kept(warehouse)):
        raise RatecheckError(f"there is nothing to rebuild {warehouse} from: {store_of(warehouse)} holds no sources")
    with request.own.in_force() as own, only_run(warehouse) as entry, closing(Helpers()) as helpers:
        upgrade(warehouse)
        planned = step(plan_run)(files, request, own)
        count, changes = len(planned.jobs), ([], [])
        if planned.jobs or planned.arrived or planned.leaving or is_stale(warehouse, own.expectations):
            from .documents import stage

            before, examine_all = standing_findings(warehouse), examine_all or examining.examine_all
            documents = stage(planned, warehouse, own, examine_all, lambda done: progress("Reading", done, count))
            progress("Validating", count, count)
            if len(documents) > BATCH:
                helpers.get_ready(prepare)
            step(publish)(documents, warehouse, own.expectations, entry["started"], planned.arrived, planned.leaving)
            documents.discard()
            changes = new_and_resolved(before, standing_findings(warehouse))
        progress("Writing the report", count, count)
        summary = summarise(planned, warehouse, step(report)(request, helpers), *changes)
        entry |= summary.counts() | {"out": str(request.out.resolve())}
    return summary


def plan_run(files: list[Path], request: Request, own: OwnFiles) -> Plan:
    """Take new files into the archive, and decide which documents to read."""
    intake = take_in(files, request.warehouse, request.settle, trusting=not request.rebuild)
    supplied = request.ldc, request.docket
    return plan(intake, request.warehouse, *supplied, request.rebuild, own, request.only, request.all_pictures)


def report(request: Request, helpers: Helpers) -> Path:
    """Write the reports that are out of date."""
    with plain_errors(request.out):
        return write_reports(request.warehouse, request.out, unopened(request.warehouse), helpers.share_out)
