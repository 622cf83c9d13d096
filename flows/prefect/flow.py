"""The main job as a Prefect flow, each step a task."""

import os
import re
from collections.abc import Callable
from typing import Any, TypeVar, cast

# Prefect's temporary server drops task history at exit unless it records in large batches.
os.environ.setdefault("PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_BATCH_SIZE", "1000")

import httpx
from prefect import flow, get_client, task
from prefect.artifacts import create_markdown_artifact
from prefect.cache_policies import NO_CACHE
from prefect.settings import get_current_settings
from prefect.states import Failed, State

from ...model.errors import RatecheckError
from ..pipeline import Request, run
from ..summary import Summary

Result = TypeVar("Result")
_LINE_BREAKS = re.compile(r"[\r\n]+")  # as in a file's name


def plainly(work: Callable[[], Result]) -> Result | State:
    """An error that the user can put right becomes a failed state, where Prefect would print a traceback."""
    try:
        return work()
    except RatecheckError as error:
        return Failed(message=str(error), data=error)


def as_task(step: Callable[..., Any]) -> Callable[..., Any]:
    """The warehouse itself records what is done, so Prefect neither caches nor stores a step's result.

    Prefect would also walk through a step's arguments and result, however large. A closure keeps them from it.
    """

    def call(*arguments: Any) -> Any:
        results = []
        as_prefect_task = task(name=step.__name__.replace("_", "-"), cache_policy=NO_CACHE, persist_result=False)
        state = as_prefect_task(lambda: plainly(lambda: results.append(step(*arguments))))(return_state=True)
        state.result()  # raises the step's error
        return results[0]

    return call


@flow(name="ratecheck-run", persist_result=False)
def ingest(request: Request) -> Summary | State:
    def work() -> Summary:
        summary = run(request, step=as_task)
        leave_artifact(summary.lines())
        return summary

    return plainly(work)


def run_as_flow(request: Request) -> Summary:
    if get_current_settings().api.url:
        require_server()
    return cast(Summary, ingest(request))


def leave_artifact(lines: list[str]) -> None:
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
