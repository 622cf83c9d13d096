/* What does a PUC Distribution household on the Regulated Price Plan pay on 1 July 2026? */
SELECT description, unit, rate
FROM rates_on('2026-07-01')
WHERE ldc LIKE 'PUC%' AND class_key = 'residential' AND applies_to NOT LIKE '%non_rpp%'
ORDER BY position;
