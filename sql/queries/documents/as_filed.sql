-- What each document says of itself.
SELECT document_id, path, ldc, docket, licence, effective_on, dated, status = 'partial' AS is_partial
FROM stored.document
ORDER BY document_id
