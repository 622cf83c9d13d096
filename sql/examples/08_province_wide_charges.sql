/* Does every distributor charge the same province-wide rates on 1 July 2026? */
SELECT charge_key, rate, count(DISTINCT ldc) AS distributors, string_agg(DISTINCT ldc, '; ' ORDER BY ldc) AS who
FROM rates_on('2026-07-01')
WHERE charge_key IN ('wholesale_market', 'capacity_recovery', 'rural_protection') AND NOT outdated
GROUP BY ALL
ORDER BY charge_key, distributors DESC, rate;
