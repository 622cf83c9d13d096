-- What the rate models of these documents start from and arrive at.
SELECT
    topic, measure, side, rate_class, account, value, slack, places, percent, place, doubt, recomputed, kwh, non_rpp,
    document_id
FROM stored.result
WHERE document_id IN $document_ids
ORDER BY document_id, position
