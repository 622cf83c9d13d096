CREATE OR REPLACE VIEW bills AS
SELECT
    document_id, d.ldc, d.docket, d.effective_on, b.rate_class, b.class_key, b.kwh, b.kw, b.side,
    b.filed_total, b.recomputed_total, b.source, b.loss_factor, b.bill, b.plan, b.version
FROM stored.bill AS b
JOIN documents AS d USING (document_id)
WHERE b.preferred;

CREATE OR REPLACE VIEW bill_lines AS
SELECT
    document_id, b.ldc, bill, b.rate_class, b.class_key, side, l.position, l.description, l.line_key,
    l.volume, l.rate, l.amount, l.doubt, l.source, b.version
FROM stored.bill_line AS l
JOIN bills AS b USING (document_id, bill, side);
