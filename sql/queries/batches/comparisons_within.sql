-- The comparisons made within these documents, but for those that can raise no finding.
SELECT * EXCLUDE (working) FROM stored.comparison
WHERE document_id IN $document_ids AND scope IS NULL AND verdict NOT IN ('doubtful', 'not_checked')
ORDER BY document_id, position
