-- These documents' comparisons, with figures as text and no workings. Those that agree come only if wanted in full.
SELECT
    document_id, check_id, rate_class, item, filed::VARCHAR AS filed, recomputed::VARCHAR AS recomputed,
    (c.filed - c.recomputed)::VARCHAR AS difference, filed_text, expected_text, printed, verdict, message, source,
    place, effect::VARCHAR AS effect, lacks, follows
FROM stored.comparison AS c
WHERE document_id IN $document_ids AND (document_id IN $in_full OR verdict NOT IN ('agrees', 'rounding'))
ORDER BY position
