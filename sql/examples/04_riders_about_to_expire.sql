/* Which residential riders end in the last quarter of 2026? */
SELECT territory, rate_class, description, unit, rate, days_left
FROM riders_expiring('2026-10-01', days := 91)
WHERE class_key = 'residential';
