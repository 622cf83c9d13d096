-- How many findings of each severity are open in these documents, counting each once a filing.
SELECT severity, count(DISTINCT (filing_id, cause)) FROM findings
WHERE document_id IN $document_ids AND status = 'open' AND NOT superseded
GROUP BY severity
ORDER BY list_position(['error', 'warning', 'note'], severity)
