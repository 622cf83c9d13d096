-- A territory's proposed rates that would be in force on a day.
SELECT * FROM (
    SELECT *, $day >= coalesce(implemented_on, effective_on) + INTERVAL 1 YEAR AS outdated FROM rates
    WHERE territory = $territory AND chosen AND tariff = 'proposed' AND coalesce(implemented_on, effective_on) <= $day
    QUALIFY rank() OVER (ORDER BY coalesce(implemented_on, effective_on) DESC) = 1
)
WHERE ends_on IS NULL OR ends_on >= $day
