"""The pipeline and what drives it: workers, Prefect, the schedule and the OEB client."""
