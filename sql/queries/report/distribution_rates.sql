-- The service charges and volumetric rates of these documents' dated tariffs, without the alternatives to them.
SELECT
    document_id, tariff, effective_on::VARCHAR AS effective_on, rate_zone, rate_class, class_id, charge_key, unit,
    rate, places
FROM rates
WHERE document_id IN $document_ids AND NOT superseded AND doubt IS NULL AND rate IS NOT NULL
    AND charge_name IN ('service_charge', 'distribution_volumetric')
    AND effective_on IS NOT NULL AND rate_class IS NOT NULL
ORDER BY rates.effective_on, document_id, position
