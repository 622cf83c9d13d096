CREATE OR REPLACE VIEW findings AS
WITH decision AS (
    SELECT * FROM stored.review QUALIFY row_number() OVER (PARTITION BY finding_id ORDER BY reviewed_at DESC) = 1
)
SELECT
    finding_id, document_id, d.ldc, d.docket, f.check_id, f.severity, f.rate_class, f.class_key, f.filed, f.expected,
    f.message, f.source, coalesce(decision.status, 'open') AS status, decision.reason,
    f.item, f.filed_text, f.expected_text, f.likely_cause, f.effect, f.expectation, d.path
FROM stored.finding AS f
JOIN documents AS d USING (document_id)
LEFT JOIN decision USING (finding_id);
