-- For each document, the checks that it met, and whether any of their comparisons could not be made.
SELECT document_id, check_id, coalesce(any_value(title), check_id) AS title, bool_or(verdict = 'not_checked') AS skipped
FROM stored.comparison LEFT JOIN stored.check_kind USING (check_id)
GROUP BY document_id, check_id
ORDER BY document_id, check_id
