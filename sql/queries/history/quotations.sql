-- The figures that these documents quote from a rate model.
SELECT
    document_id, voice, series, label, heading, regexp_extract_all(topics, '\S+'), side, rate_class, account, is_total,
    regexp_extract_all(levels, '\S+')::DECIMAL(28, 10)[], non_rpp, sign, definite, value, places, percent, printed,
    place, doubt
FROM stored.quotation
WHERE document_id IN $document_ids
ORDER BY document_id, position
