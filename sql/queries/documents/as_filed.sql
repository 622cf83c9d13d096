-- What each document says of itself, and the one that has replaced its file.
SELECT document_id, path, ldc, docket, licence, effective_on, dated, status, overwritten_by
FROM stored.document LEFT JOIN stored.overwritten USING (document_id)
ORDER BY document_id
