/* How has Kingston's monthly service charge moved, in every tariff and bill that we hold? */
SELECT effective_on, basis, docket, rate_class, rate, change_percent
FROM charge_history
WHERE ldc LIKE 'Kingston%' AND charge_key = 'service_charge' AND class_key IN ('residential', 'gs_over_50')
ORDER BY effective_on, class_key;
