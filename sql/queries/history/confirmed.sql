-- The places in these documents whose reading a reviewer has given or confirmed.
SELECT document_id, source FROM corrections
WHERE document_id IN $document_ids AND applied AND kind IN ('confirm', 'value')
