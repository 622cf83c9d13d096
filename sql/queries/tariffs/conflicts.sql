-- What other files say against the rates of these documents.
SELECT document_id, source, conflict FROM stored.conflict WHERE document_id IN $document_ids
