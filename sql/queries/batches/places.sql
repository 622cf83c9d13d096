-- The place of each source in these documents, and an empty one for each document as a whole.
SELECT document_id, source, min(place::VARCHAR) AS place
FROM (
    SELECT document_id, source, place FROM stored.charge
    UNION ALL SELECT document_id, source, place FROM stored.comparison
    UNION ALL SELECT document_id, NULL, '{}' FROM stored.document
)
WHERE document_id IN $document_ids
GROUP BY ALL
