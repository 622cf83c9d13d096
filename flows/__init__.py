"""The order of the steps, and Prefect's flows, tasks and schedule around them."""
