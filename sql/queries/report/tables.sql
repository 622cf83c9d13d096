-- The tables that were found in these documents.
SELECT * FROM filed_tables WHERE document_id IN $document_ids ORDER BY table_number
