-- The findings that no revision has superseded, worst first.
SELECT * EXCLUDE (rank) FROM $ranked WHERE NOT superseded ORDER BY rank
