-- Every finding with its rank, the worst being 1. The queries that list findings select from it.
SELECT
    *,
    row_number() OVER (
        ORDER BY
            superseded, list_position(['error', 'warning', 'note'], severity), abs(effect) DESC NULLS LAST,
            ldc, filing_id, cause, path, finding_id
    ) AS rank
FROM findings
