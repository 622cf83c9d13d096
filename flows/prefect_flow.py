"""The main job as a Prefect flow, each step a task."""

import os
from collections.abc import Callable
from typing import Any

# Prefect's temporary server drops task history at exit unless it records in large batches.
os.environ.setdefault("PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_BATCH_SIZE", "1000")

from prefect import flow, task
from prefect.cache_policies import NO_CACHE

from .pipeline import Request, run
from .summary import Summary


def as_task(step: Callable[..., Any]) -> Callable[..., Any]:
    """The warehouse itself records what is done, so Prefect neither caches nor stores a step's result."""
    return task(name=step.__name__.replace("_", "-"), cache_policy=NO_CACHE, persist_result=False)(step)


@flow(name="ratecheck-run", persist_result=False)
def ingest(request: Request) -> Summary:
    return run(request, step=as_task)
