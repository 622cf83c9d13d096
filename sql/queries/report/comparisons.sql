-- The comparisons of these documents, with their figures as text and without their workings.
SELECT
    document_id, check_id, rate_class, item, filed::VARCHAR AS filed, recomputed::VARCHAR AS recomputed,
    (c.filed - c.recomputed)::VARCHAR AS difference, filed_text, expected_text, printed, verdict, message, source,
    place, effect::VARCHAR AS effect, lacks, follows
FROM stored.comparison AS c
WHERE document_id IN $document_ids
ORDER BY position
