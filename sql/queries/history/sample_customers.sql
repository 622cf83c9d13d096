-- The customers of these documents' sample bills, ending with the first bill.
SELECT document_id, rate_class, kwh, kw, loss_factor FROM stored.bill
WHERE document_id IN $document_ids AND preferred AND NOT replaced
ORDER BY bill DESC, side
