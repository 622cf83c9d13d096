/* By how much did each distributor's rates move from one year to the next? */
SELECT DISTINCT territory, previous_on, effective_on, tariff, component, 100 * prevailing AS percent
FROM implied_adjustments
WHERE prevailing IS NOT NULL
ORDER BY ALL;
