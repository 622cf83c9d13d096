-- The approved and proposed rates of a year for these charges, to be held against one another.
WITH rate AS (
    SELECT
        *,
        -- A residential class that is billed by demand is no peer of a household.
        bool_or(unit IN ('$/kW', '$/kVA')) OVER (
            PARTITION BY document_id, tariff, rate_zone, effective_on, rate_class
        ) AS by_demand
    FROM $chosen_charges
    WHERE year(effective_on) = $year AND tariff <> 'current' AND charge_key IN $charge_keys
        AND applies_to = 'all' AND doubt IS NULL AND rate > 0 AND class_key IS NOT NULL AND unit IS NOT NULL
),
found AS (
    SELECT family, class_key, filed FROM stored.finding JOIN stored.identity USING (document_id)
    WHERE filed > 0 AND check_id <> 'history.peers' AND check_id NOT LIKE 'own.%'
)
SELECT
    document_id, family, tariff, effective_on, rate_class, class_key, by_demand, description, charge_key, unit,
    rate, places, place,
    -- Its family already has a finding on about this value.
    EXISTS (
        FROM found WHERE found.family = i.family AND found.class_key = rate.class_key
        AND found.filed::DOUBLE / rate.rate::DOUBLE BETWEEN 0.8 AND 1.25
    ) AS reported
FROM rate JOIN stored.identity AS i USING (document_id)
ORDER BY tariff, document_id, position
