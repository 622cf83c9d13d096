-- The rates of these documents, each with whether a comparison in its family has flagged it.
WITH flag AS (
    SELECT document_id, family, class_key, filed, source
    FROM stored.comparison JOIN stored.identity USING (document_id)
    WHERE document_id IN $document_ids AND verdict = 'differs' AND NOT replaced AND check_id <> 'history.peers'
)
SELECT
    c.*,
    EXISTS (FROM flag WHERE flag.document_id = c.document_id AND flag.source = c.source)
    OR EXISTS (FROM flag WHERE flag.family = i.family AND flag.class_key = c.class_key AND flag.filed = c.rate)
    AS reported
FROM stored.charge AS c JOIN stored.identity AS i USING (document_id)
WHERE document_id IN $document_ids AND preferred
ORDER BY document_id, position
