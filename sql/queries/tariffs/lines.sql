-- The lines of a tariff (approved_on or proposed_on), each with its file and any comparison that disputes it.
SELECT
    r.rate_class, r.description, r.charge_key, r.unit, r.rate, r.terms, r.applies_to, r.per_30_days, r.doubt,
    r.source, d.path, r.docket, coalesce(r.implemented_on, r.effective_on) AS starts_on, r.outdated,
    r.document_id, r.class_key, r.note, r.credit, r.conflict, r.correction,
    (
        SELECT min(c.message) FROM comparisons AS c
        WHERE c.document_id = r.document_id AND c.source = r.source AND c.verdict = 'differs' AND c.filed = r.rate
    ) AS disputed
FROM $tariff AS r JOIN documents AS d USING (document_id)
ORDER BY r.position
