-- The place and the comparison of each finding in these documents.
SELECT document_id, finding_id, comparison, place FROM stored.finding WHERE document_id IN $document_ids
