-- One copy of each approved rate of these documents and years.
SELECT
    document_id, tariff, rate_zone, docket, effective_on, implemented_on, rate_class, class_key, description,
    charge_key, charge_name, unit, per_30_days, rate, places, ends_on, applies_to, doubt, place, credit
FROM $chosen_charges
WHERE document_id IN $document_ids AND tariff = 'approved' AND year(effective_on) IN $years
ORDER BY document_id, position
