/* Where does distribution cost a household of 750 kWh the least, and the most? */
SELECT distribution_rank, territory, rate_class, criteria, distribution, total
FROM typical_bills('2026-07-01', kwh := 750);
