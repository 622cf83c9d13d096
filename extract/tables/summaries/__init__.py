"""What a filing says of itself: summaries of changes, threshold tables and the manager's summary."""

RECOGNISERS = ()
