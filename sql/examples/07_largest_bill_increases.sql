/* Which applications raise a sample bill the most? */
SELECT DISTINCT
    now.ldc, now.docket, now.class_key, now.kwh, now.filed_total AS current, next.filed_total AS proposed,
    round(100 * (next.filed_total - now.filed_total) / now.filed_total, 1)::DECIMAL(9, 1) AS percent
FROM bills AS now
JOIN bills AS next USING (document_id, bill)
WHERE now.side = 'current' AND next.side = 'proposed' AND now.filed_total > 0 AND next.filed_total > 0
ORDER BY percent DESC, now.ldc, now.class_key
LIMIT 10;
