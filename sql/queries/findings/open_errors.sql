-- The errors that no reviewer has decided and no revision has superseded.
SELECT * FROM findings WHERE severity = 'error' AND status = 'open' AND NOT superseded ORDER BY finding_id
