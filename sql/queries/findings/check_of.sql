-- The position of a finding's comparison, and the title and description of its check.
SELECT comparison, title, description FROM stored.finding LEFT JOIN checks USING (check_id)
WHERE finding_id = $finding_id
