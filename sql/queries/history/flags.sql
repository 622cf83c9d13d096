-- The figures that these documents themselves show to be wrong, causes first.
SELECT document_id, check_id, severity, rate_class, filed, source, cause FROM stored.comparison
WHERE document_id IN $document_ids AND scope IS NULL AND NOT replaced AND verdict = 'differs'
ORDER BY follows, position
