-- The corrections of these documents.
SELECT * FROM corrections WHERE document_id IN $document_ids
