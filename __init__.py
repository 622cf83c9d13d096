"""Recompute Ontario electricity distributors' rate filings and report what does not add up."""

import os

__version__ = "0.1.0"

# The libraries read these when they are first imported, so they are set before any of our modules can import one.
os.environ.update(
    DO_NOT_TRACK="1",
    GX_ANALYTICS_ENABLED="false",
    PREFECT_SERVER_ANALYTICS_ENABLED="false",
    PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY="false",
    PREFECT_TELEMETRY_ENABLE_RESOURCE_METRICS="false",
    ORT_DISABLE_TELEMETRY="1",
)
