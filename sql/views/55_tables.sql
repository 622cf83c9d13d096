CREATE OR REPLACE VIEW filed_tables AS
WITH compared AS (
    SELECT
        document_id, table_number,
        count(*) FILTER (verdict IN ('agrees', 'rounding', 'differs')) AS checked,
        count(*) FILTER (verdict = 'differs') AS differing,
        count(*) FILTER (verdict = 'doubtful') AS doubtful
    FROM stored.comparison JOIN stored.table_source USING (document_id, source)
    GROUP BY document_id, table_number
),
found AS (
    SELECT document_id, table_number, count(*) AS findings
    FROM stored.finding JOIN stored.table_source USING (document_id, source)
    GROUP BY document_id, table_number
)
SELECT
    document_id, table_number, t.source, t.last_source, t.caption, t.kind, t.status, t.status <> 'not_read' AS read,
    t.cause,
    CASE
        WHEN t.status = 'not_read' AND coalesce(c.checked, 0) = 0 THEN 'not read'
        WHEN t.status = 'partial' OR (t.status = 'not_read' AND t.has_rates) OR c.doubtful > 0 THEN 'in doubt'
        WHEN c.checked > 0 OR t.is_input THEN 'checked'
        ELSE 'read'
    END AS state,
    t.has_rates, t.figures, t.version, coalesce(c.checked, 0) AS checked, coalesce(c.differing, 0) AS differing,
    coalesce(c.doubtful, 0) AS doubtful, coalesce(f.findings, 0) AS findings, t.is_input, d.path
FROM stored.filed_table AS t
JOIN stored.document AS d USING (document_id)
LEFT JOIN compared AS c USING (document_id, table_number)
LEFT JOIN found AS f USING (document_id, table_number)
ORDER BY d.path, document_id, table_number;

CREATE OR REPLACE VIEW unread_parts AS
SELECT
    document_id, u.position, u.what, u.source, u.cause, u.kind, u.tariff, u.figures, u.may_hide_rates, u.table_number,
    d.path
FROM stored.unread_part AS u
JOIN stored.document AS d USING (document_id)
ORDER BY d.path, document_id, u.position;

CREATE OR REPLACE VIEW table_cells AS
SELECT
    document_id, table_number, t.caption, c.row_number, c.column_number, c.row_label, c.heading, c.value, c.printed,
    c.percent, c.doubt, c.source, d.path
FROM stored.table_cell AS c
JOIN stored.filed_table AS t USING (document_id, table_number)
JOIN stored.document AS d USING (document_id)
ORDER BY d.path, document_id, table_number, c.row_number, c.column_number;
