-- The hash under which a document's file is archived.
SELECT sha256 FROM stored.document WHERE document_id = $document_id
