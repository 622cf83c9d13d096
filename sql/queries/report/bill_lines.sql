-- The lines of these documents' sample bills, each with its customer and its bill's total.
SELECT document_id, bill, side, rate_class, kwh, kw, filed_total, b.source, line_key, amount, doubt
FROM (FROM stored.bill WHERE document_id IN $document_ids AND preferred AND NOT replaced) AS b
JOIN (FROM stored.bill_line WHERE document_id IN $document_ids) USING (document_id, bill, side)
ORDER BY bill, position
