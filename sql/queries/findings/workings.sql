-- The comparisons of a document that have a working.
SELECT position, item, source, printed, verdict, working, cause FROM stored.comparison
WHERE document_id = $document_id AND working IS NOT NULL
ORDER BY position
