-- Every document, with all that is stored of it.
SELECT * FROM stored.document LEFT JOIN stored.overwritten USING (document_id)
