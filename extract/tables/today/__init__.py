"""The sheets of today's rate generator."""

RECOGNISERS = ()
