-- Every document, with the fingerprint of what read it.
SELECT d.*, s.recipe FROM documents AS d JOIN stored.document AS s USING (document_id) ORDER BY d.path
