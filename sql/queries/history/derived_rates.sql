-- The rates that the rate models of these documents work out.
SELECT DISTINCT document_id, rate_class, filed FROM stored.comparison
WHERE document_id IN $document_ids AND scope IS NULL AND NOT replaced AND verdict NOT IN ('doubtful', 'not_checked')
    -- The checks that follow a rate model from its inputs to a proposed rate.
    AND regexp_full_match(check_id, '(irm|rtsr|price_cap|wholesale)\..*')
