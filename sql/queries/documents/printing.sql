-- The documents that print a tariff of this docket, or of any if it is NULL.
SELECT DISTINCT document_id FROM stored.charge WHERE NOT replaced AND ($docket IS NULL OR docket = $docket)
