"""The pipeline as Prefect's flow and tasks, on this machine or on a Dask cluster."""
