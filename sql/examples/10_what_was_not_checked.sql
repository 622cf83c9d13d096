/* What could not be checked, and why? */
SELECT ldc, docket, check_id, comparisons.message AS reason, count(*) AS figures
FROM comparisons
JOIN documents USING (document_id)
WHERE verdict = 'not_checked'
GROUP BY ALL
ORDER BY figures DESC, ldc, check_id, reason;
