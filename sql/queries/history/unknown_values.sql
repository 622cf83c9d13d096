-- The figures of a year that stand for a parameter which is not known, in the documents that are not superseded.
SELECT
    document_id, i.family, u.parameter, u.effective_on, u.item, u.value, u.places, u.percent, u.place, u.is_final,
    u.last_value, u.last_day
FROM stored.unknown_parameter AS u
JOIN stored.identity AS i USING (document_id)
ANTI JOIN stored.replacement USING (document_id)
WHERE year(u.effective_on) = $year AND u.value IS NOT NULL
ORDER BY ALL
