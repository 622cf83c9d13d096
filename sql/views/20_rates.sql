CREATE OR REPLACE VIEW rate_printings AS
SELECT
    document_id, d.ldc, c.rate_zone, coalesce(c.docket, d.docket) AS docket, c.tariff, c.effective_on, c.implemented_on,
    c.rate_class, c.class_key, c.description, c.charge_key, c.unit, c.rate, c.ends_on, c.applies_to, c.source,
    c.printed, c.places, c.terms, c.per_30_days, c.until_rebasing, c.doubt IS NOT NULL AS doubtful, c.doubt, c.ocr,
    c.class_name, c.charge_name, c.position, c.in_model, c.preferred
FROM stored.charge AS c
JOIN documents AS d USING (document_id);

CREATE OR REPLACE VIEW rates AS
SELECT * EXCLUDE (in_model, preferred) FROM rate_printings WHERE preferred;
