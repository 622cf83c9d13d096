-- Adds a decision on a finding and its twins in the filing's other current files, and gives their number.
INSERT INTO stored.review BY NAME
SELECT
    finding_id, document_id, cause, check_id, class_key, filed, expected, $status AS status, $reason AS reason,
    -- The latest decision holds, even if the clock has been put back.
    greatest($now, (SELECT max(reviewed_at) + INTERVAL 1 MICROSECOND FROM stored.review)) AS reviewed_at
FROM findings
WHERE finding_id = $finding_id OR (filing_id = $filing_id AND cause = $cause AND NOT (superseded OR $superseded))
