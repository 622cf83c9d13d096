"""The parts of a filing that restate its results: summaries of changes, threshold tables, the manager's summary."""

from .changes import read_changes, read_rider_summaries
from .managers_summary import read_managers_summaries
from .thresholds import read_thresholds

RECOGNISERS = (read_changes, read_rider_summaries, read_thresholds, read_managers_summaries)
