-- The riders of these documents, account by account.
SELECT * FROM stored.rider_account WHERE document_id IN $document_ids ORDER BY position
