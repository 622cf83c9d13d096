CREATE OR REPLACE VIEW rider_accounts AS
SELECT document_id, d.ldc, d.docket, r.* EXCLUDE (document_id, position)
FROM stored.rider_account AS r
JOIN documents AS d USING (document_id)
ORDER BY d.path, document_id, r.position;
