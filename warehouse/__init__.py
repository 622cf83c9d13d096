"""DuckDB: open, migrate, load, publish, query. The only code that runs SQL."""
