-- With their workings, a document's comparisons that differ or that arrive at a proposed distribution rate.
SELECT
    position, rate_class, item, filed, recomputed, printed, verdict, cause, follows, message, source, place,
    working, CASE WHEN NOT replaced THEN charge_key END AS charge_key
FROM stored.comparison
WHERE document_id = $document_id AND (verdict = 'differs' OR charge_key IS NOT NULL)
ORDER BY position
