import os
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from ..model.errors import RatecheckError
from ..settings import DEFAULT_WAREHOUSE
from .options import (
    AllPicturesOption,
    DaskOption,
    ExpectationsOption,
    OutOption,
    ParametersOption,
    SpellingsOption,
    WarehouseOption,
)
from .output import plain

if TYPE_CHECKING:
    from ..flows.pipeline import Request
    from ..flows.summary import Summary

_FAIL_ON = {"error": ("error",), "warning": ("error", "warning")}


def run(
    paths: Annotated[list[Path] | None, typer.Argument(metavar="PATH...", help="Filings, or folders of them.")] = None,
    out: OutOption = Path("reports"),
    fail_on: Annotated[
        Literal["error", "warning"] | None, typer.Option(help="Exit 1 if an open finding is this bad or worse.")
    ] = None,
    ldc: Annotated[str | None, typer.Option(metavar="NAME", help="The distributor, for files that do not say.")] = None,
    docket: Annotated[
        str | None, typer.Option(metavar="EB-YYYY-NNNN", help="The docket, for files that do not say.")
    ] = None,
    parameters: ParametersOption = None,
    expectations: ExpectationsOption = None,
    spellings: SpellingsOption = None,
    rebuild: Annotated[
        bool, typer.Option("--rebuild", help="Read every stored source again. No PATH is needed.")
    ] = False,
    all_pictures: AllPicturesOption = False,
    dask: DaskOption = None,
    prefect: Annotated[
        bool, typer.Option("--prefect", help="Run as a Prefect flow, as with --dask or PREFECT_API_URL.")
    ] = False,
    warehouse: WarehouseOption = DEFAULT_WAREHOUSE,
) -> None:
    """Load filings, recompute them, and report what does not add up.

    Exits 0 when every file was read, 1 when --fail-on is met, 2 for a wrong call, 3 when a file failed and 4 when
    the run could not finish.
    """
    from ..flows.own_files import OwnFolders
    from ..flows.pipeline import Request

    if not (paths or rebuild):
        raise RatecheckError("name at least one PATH: a filing, or a folder of them")
    folders = OwnFolders(parameters, expectations, spellings)
    request = Request(
        tuple(paths or ()), warehouse, out, ldc, docket, rebuild, dask=dask, own=folders, all_pictures=all_pictures
    )
    if prefect or dask or os.environ.get("PREFECT_API_URL"):
        from ..flows.prefect.flow import run_as_flow

        summary = run_as_flow(request)
    else:
        summary = _run_with_progress(request)
    print("\n".join(map(plain, summary.lines())))
    if summary.failed:
        raise typer.Exit(3)
    if fail_on and any(summary.findings[severity] for severity in _FAIL_ON[fail_on]):
        raise typer.Exit(1)


def _run_with_progress(request: "Request") -> "Summary":
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

    from ..flows import pipeline

    columns = (TextColumn("{task.description}"), BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("Looking for files", total=None)
        return pipeline.run(
            request, lambda doing, done, total: bar.update(task, description=doing, completed=done, total=total)
        )
