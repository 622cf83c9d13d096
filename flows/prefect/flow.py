"""The main job as a Prefect flow: a task for each step, and one for each document."""

import os
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, TypeVar, cast

# Prefect's temporary server drops task history at exit unless it records in large batches.
os.environ.setdefault("PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_BATCH_SIZE", "1000")

import httpx
from prefect import flow, get_client, task
from prefect.artifacts import create_markdown_artifact, create_table_artifact
from prefect.cache_policies import NO_CACHE
from prefect.settings import get_current_settings
from prefect.states import Failed, State
from prefect.utilities.annotations import quote

from ...model.errors import RatecheckError
from ...warehouse.connection import reading
from ...warehouse.findings import once_a_filing
from ..pipeline import Request, run
from ..summary import Summary
from .documents import examine_as_tasks

Result = TypeVar("Result")
_OF_A_FINDING = ("finding_id", "severity", "ldc", "docket", "check_id", "message", "path", "source")
_MOST_FINDINGS = 500
_MARKDOWN = re.compile(r"[\\`*\[\]<>|]")
_LINE_BREAKS = re.compile(r"[\r\n]+")  # as in a file's name


def plainly(work: Callable[[], Result]) -> Result | State:
    """An error that the user can put right becomes a failed state, where Prefect would print a traceback."""
    try:
        return work()
    except RatecheckError as error:
        return Failed(message=str(error), data=error)


def as_task(step: Callable[..., Any]) -> Callable[..., Any]:
    """The warehouse itself records what is done, so Prefect neither caches nor stores a step's result."""

    @task(name=step.__name__.replace("_", "-"), description=step.__doc__, cache_policy=NO_CACHE, persist_result=False)
    def run_step(arguments: Any) -> Any:
        return plainly(lambda: step(*arguments))

    # Prefect would walk through the arguments, however large, unless they are quoted.
    return lambda *arguments: cast(State, run_step(quote(arguments), return_state=True)).result()


def run_in_tasks(request: Request) -> Summary:
    summary = run(request, step=as_task, examine_all=partial(examine_as_tasks, dask=request.dask))
    leave_findings(request.warehouse)
    return summary


@flow(name="ratecheck-run", persist_result=False)
def ingest(request: Request) -> Summary | State:
    def work() -> Summary:
        summary = run_in_tasks(request)
        leave_summary(summary.lines())
        return summary

    return plainly(work)


def run_as_flow(request: Request) -> Summary:
    if get_current_settings().api.url:
        require_server()
    return cast(Summary, ingest(request))


def leave_findings(warehouse: Path) -> None:
    with reading(warehouse) as db:
        findings = once_a_filing(db, status="open").records()
    rows = [{name: _as_text(each[name]) for name in _OF_A_FINDING} for each in findings[:_MOST_FINDINGS]]
    shown = f", the worst {len(rows)}" if len(rows) < len(findings) else ""
    create_table_artifact(rows, key="ratecheck-findings", description=f"{len(findings)} open findings{shown}")


def _as_text(value: object) -> str:
    """Prefect shows a table's cells as Markdown."""
    return _MARKDOWN.sub(r"\\\g<0>", _LINE_BREAKS.sub(" ", "" if value is None else str(value)))


def leave_summary(lines: list[str]) -> None:
    """As a block of code, so that no text from a filing is taken for Markdown."""
    block = "\n".join("    " + _LINE_BREAKS.sub(" ", line) for line in lines)
    create_markdown_artifact(block, key="ratecheck-summary", description="What the run did")


def require_server() -> None:
    try:
        with get_client(sync_client=True, httpx_settings={"timeout": 30}) as client:
            client.hello()
    except (httpx.HTTPError, httpx.InvalidURL, ValueError) as error:
        raise RatecheckError(
            f"no Prefect server answers at {get_current_settings().api.url} ({str(error).partition(chr(10))[0]}). "
            "Start it, or unset PREFECT_API_URL"
        ) from error
