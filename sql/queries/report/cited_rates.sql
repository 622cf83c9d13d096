-- The rates of these documents, each with its file and its place there.
SELECT document_id, path, sha256, rate, source, place
FROM stored.charge JOIN stored.document USING (document_id)
WHERE document_id IN $document_ids
ORDER BY position
