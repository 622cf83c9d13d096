/* Where did the OEB approve something other than what was proposed? */
SELECT ldc, docket, rate_class, description, proposed, approved, difference
FROM proposed_and_approved
WHERE difference <> 0
ORDER BY ALL;
