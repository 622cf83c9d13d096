"""Recompute Ontario electricity distributors' rate filings and report what does not add up."""

import os
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .api import RatecheckError, Run, bill, diff, export, findings, query, rates_on, run

__version__ = "0.1.0"
__all__ = ["RatecheckError", "Run", "bill", "diff", "export", "findings", "query", "rates_on", "run"]

# The libraries read these when they are first imported, so they are set before any of our modules can import one.
os.environ.update(
    DO_NOT_TRACK="1",
    GX_ANALYTICS_ENABLED="false",
    PREFECT_SERVER_ANALYTICS_ENABLED="false",
    PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY="false",
    PREFECT_TELEMETRY_ENABLE_RESOURCE_METRICS="false",
    ORT_DISABLE_TELEMETRY="1",
)


def __getattr__(name: str) -> Any:
    """The Python API is imported on first use, so that the quick commands do not pay for polars."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from . import api

    return getattr(api, name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
