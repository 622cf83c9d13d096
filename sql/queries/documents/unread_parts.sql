-- The parts of these documents that were not read, the largest of each first.
SELECT * FROM unread_parts WHERE document_id IN $document_ids ORDER BY path, position
