-- The parameters that these documents' checks lacked, by year.
SELECT year(effective_on) AS year, parameter, min(effective_on) AS first_on, max(last_value) AS last_value
FROM stored.unknown_parameter
WHERE document_id IN $document_ids
GROUP BY ALL
ORDER BY ALL
