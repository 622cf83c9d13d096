"""The tables that derive riders: deferral and variance accounts, and forgone revenue."""

RECOGNISERS = ()
