-- The comparisons made in these scopes, but for those that can raise no finding or that follow from another.
SELECT * EXCLUDE (working) FROM stored.comparison
WHERE scope IN $scopes AND NOT follows AND verdict NOT IN ('doubtful', 'not_checked')
ORDER BY document_id, position
