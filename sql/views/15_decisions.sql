CREATE OR REPLACE VIEW withdrawals AS
SELECT document_id, path, sha256, withdrawn, reason, decided_at
FROM stored.withdrawal
QUALIFY row_number() OVER (PARTITION BY document_id ORDER BY decided_at DESC) = 1;

CREATE OR REPLACE VIEW corrections AS
WITH latest AS (
    SELECT * FROM stored.correction QUALIFY row_number() OVER (PARTITION BY correction_id ORDER BY decided_at DESC) = 1
)
SELECT
    correction_id, document_id, d.path, coalesce(a.source, c.source) AS source, c.kind,
    coalesce(a.was, c.read_as) AS read_as, c.corrected_to, c.through, c.reason, c.decided_at,
    a.source IS NOT NULL AS applied
FROM latest AS c
JOIN stored.document AS d USING (document_id)
LEFT JOIN stored.applied_correction AS a USING (document_id, correction_id)
WHERE NOT c.undone
ORDER BY d.path, c.decided_at;
