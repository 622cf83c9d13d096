"""Everything that touches DuckDB or the store beside it. No other package runs SQL."""
