-- The corrections that stand, the earliest first, whether or not their documents are loaded.
SELECT document_id, correction_id, source, read_as, kind, corrected_to, through, reason
FROM (FROM stored.correction QUALIFY row_number() OVER (PARTITION BY correction_id ORDER BY decided_at DESC) = 1)
WHERE NOT undone
ORDER BY decided_at
