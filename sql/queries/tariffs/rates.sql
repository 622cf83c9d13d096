-- The rates of these documents, from the preferred printing of each tariff.
SELECT
    document_id, tariff, rate_zone, docket, effective_on, implemented_on, rate_class, class_key, description,
    charge_key, charge_name, unit, per_30_days, rate, places, ends_on, applies_to, doubt, place, credit
FROM stored.charge
WHERE document_id IN $document_ids AND preferred
ORDER BY document_id, position
