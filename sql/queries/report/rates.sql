-- Every printing of a rate in these documents that is not superseded.
SELECT
    document_id, preferred, tariff, effective_on, rate_zone, rate_class, class_name, description,
    charge_name, charge_key, applies_to, unit, per_30_days, rate, places, terms, doubt, source, place, replaced,
    correction, conflict
FROM stored.charge
LEFT JOIN stored.conflict USING (document_id, tariff, source, charge_name)
ANTI JOIN (FROM rate_printings WHERE document_id IN $document_ids AND superseded) USING (document_id, position)
WHERE document_id IN $document_ids
ORDER BY position
