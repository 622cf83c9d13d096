-- The ranked findings that pass every filter that is not NULL.
SELECT * FROM $ranked
WHERE ($severity IS NULL OR severity = $severity)
    -- What a revised filing has superseded is no longer open.
    AND ($status IS NULL OR (status = $status AND NOT (status = 'open' AND superseded)))
    AND ($ldc IS NULL OR contains(lower(coalesce(ldc, '')), lower($ldc)))
    AND ($docket IS NULL OR docket = upper($docket))
