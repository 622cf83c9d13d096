-- The matching findings, worst first.
SELECT * EXCLUDE (rank) FROM $matching ORDER BY rank
