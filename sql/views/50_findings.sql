CREATE OR REPLACE VIEW findings AS
WITH found AS (
    SELECT f.*, d.ldc, d.docket, d.path, d.filing_id, d.superseded_by IS NOT NULL AS superseded
    FROM stored.finding AS f
    JOIN documents AS d USING (document_id)
),
applicable AS (
    SELECT finding_id, status, reason, reviewed_at FROM stored.review

    -- The same finding in another file of the filing. A revision that changes the figure needs a new decision;
    -- a workbook that only holds more of its digits does not.
    UNION ALL
    SELECT f.finding_id, r.status, r.reason, r.reviewed_at
    FROM stored.review AS r
    JOIN documents AS d USING (document_id)
    JOIN found AS f ON f.filing_id = d.filing_id AND f.cause = r.cause
    WHERE f.filed IS NOT DISTINCT FROM r.filed
        OR r.filed IN (round(f.filed, 0), round(f.filed, 2), round(f.filed, 4), round(f.filed, 5), round(f.filed, 6))
        OR f.filed IN (round(r.filed, 0), round(r.filed, 2), round(r.filed, 4), round(r.filed, 5), round(r.filed, 6))

    -- The same figures in the same file, after an upgrade has worded the cause otherwise and so changed the id.
    UNION ALL
    SELECT f.finding_id, r.status, r.reason, r.reviewed_at
    FROM stored.review AS r
    JOIN found AS f
        ON f.document_id = r.document_id AND f.check_id = r.check_id AND f.class_key IS NOT DISTINCT FROM r.class_key
        AND f.filed = r.filed AND f.expected = r.expected
    WHERE r.finding_id NOT IN (SELECT finding_id FROM stored.finding)
),
decision AS (
    SELECT * FROM applicable QUALIFY row_number() OVER (PARTITION BY finding_id ORDER BY reviewed_at DESC) = 1
)
SELECT
    finding_id, document_id, f.ldc, f.docket, f.check_id, f.severity, f.rate_class, f.class_key, f.filed, f.expected,
    f.message, f.source, coalesce(decision.status, 'open') AS status, decision.reason, decision.reviewed_at,
    f.item, f.filed_text, f.expected_text, f.likely_cause, f.effect, f.expectation, f.path,
    f.filing_id, f.cause, f.superseded, f.proof
FROM found AS f
LEFT JOIN decision USING (finding_id);
