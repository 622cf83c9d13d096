-- Every document, with the fingerprint of what read it, and the number of its rates that other files contradict.
SELECT d.*, s.recipe, (SELECT count(*) FROM stored.conflict AS c WHERE c.document_id = d.document_id) AS conflicts
FROM documents AS d JOIN stored.document AS s USING (document_id)
ORDER BY d.path, document_id
