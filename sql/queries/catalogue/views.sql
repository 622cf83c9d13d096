-- The names of the views.
SELECT view_name FROM duckdb_views() WHERE NOT internal ORDER BY view_name
