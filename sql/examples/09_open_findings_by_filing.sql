/* Which filings have open findings? A finding that several files of one filing share counts once. */
SELECT
    ldc, docket,
    count(DISTINCT cause) FILTER (severity = 'error') AS errors,
    count(DISTINCT cause) FILTER (severity = 'warning') AS warnings,
    count(DISTINCT cause) FILTER (severity = 'note') AS notes
FROM findings
WHERE status = 'open' AND NOT superseded
GROUP BY filing_id, ldc, docket
ORDER BY errors DESC, warnings DESC, ldc;
