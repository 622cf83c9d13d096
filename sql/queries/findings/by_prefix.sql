-- The findings whose id begins so, worst first. An empty prefix finds none.
SELECT * EXCLUDE (rank) FROM $ranked WHERE $prefix <> '' AND starts_with(finding_id, $prefix) ORDER BY rank
