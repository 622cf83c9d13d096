-- The matching findings, worst first, with one row for a fault that several files of a filing show.
SELECT
    * EXCLUDE (rank),
    string_agg(path || ': ' || source, '; ') OVER (twins ROWS BETWEEN 1 FOLLOWING AND UNBOUNDED FOLLOWING) AS also_in
FROM $matching
WINDOW twins AS (PARTITION BY filing_id, cause, status, superseded ORDER BY rank)
QUALIFY row_number() OVER twins = 1
ORDER BY rank
