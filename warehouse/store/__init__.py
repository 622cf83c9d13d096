"""The folder beside a warehouse: its archive of sources, the intake of files, staging, and the log of runs."""
