-- Which distributors and territories have which tariffs, from which days.
SELECT DISTINCT ldc, territory, tariff, coalesce(implemented_on, effective_on) AS starts_on FROM rates
WHERE chosen AND ldc IS NOT NULL AND territory IS NOT NULL
ORDER BY ALL
