CREATE OR REPLACE VIEW rate_printings AS
SELECT
    c.document_id, d.ldc, c.rate_zone, coalesce(c.docket, d.docket) AS docket, c.tariff, c.effective_on,
    c.implemented_on, c.rate_class, c.class_key, c.description, c.charge_key, c.unit, c.rate, c.ends_on, c.applies_to,
    c.source, c.printed, c.places, c.terms, c.per_30_days, c.until_rebasing, c.doubt IS NOT NULL AS doubtful, c.doubt,
    c.ocr, c.class_name, c.charge_name, c.position, d.filing_id, p.territory, p.class_id,
    coalesce(p.superseded, false) AS superseded, coalesce(p.chosen, false) AND c.preferred AS chosen,
    c.in_model, c.preferred, c.version, c.note, c.credit, c.correction, x.conflict
FROM stored.charge AS c
JOIN documents AS d USING (document_id)
LEFT JOIN stored.class_printing AS p
    ON p.document_id = c.document_id AND p.tariff = c.tariff AND p.rate_zone IS NOT DISTINCT FROM c.rate_zone
    AND p.effective_on IS NOT DISTINCT FROM c.effective_on AND p.rate_class IS NOT DISTINCT FROM c.rate_class
LEFT JOIN stored.conflict AS x
    ON x.document_id = c.document_id AND x.source = c.source AND x.charge_name = c.charge_name AND x.tariff = c.tariff;

CREATE OR REPLACE VIEW rates AS
SELECT * EXCLUDE (in_model, preferred) FROM rate_printings WHERE preferred;

-- A class that the latest tariff lacks is left out, not taken from an older one.
CREATE OR REPLACE MACRO rates_on(day) AS TABLE
SELECT *, day::DATE >= coalesce(implemented_on, effective_on) + INTERVAL 1 YEAR AS outdated
FROM (
    SELECT * FROM rates
    WHERE chosen AND tariff = 'approved' AND coalesce(implemented_on, effective_on) <= day::DATE
    QUALIFY rank() OVER (PARTITION BY territory ORDER BY coalesce(implemented_on, effective_on) DESC) = 1
)
WHERE ends_on IS NULL OR ends_on >= day::DATE;
