-- Every column of the views and the stored tables, in order.
SELECT if(schema_name = 'stored', 'tables', 'views') AS kind, table_name, column_name, data_type
FROM duckdb_columns()
WHERE database_name = current_database() AND NOT internal AND schema_name IN ('main', 'stored')
ORDER BY column_index
