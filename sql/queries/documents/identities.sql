-- The distributor, filing and family that each document belongs to.
SELECT document_id, ldc, filing_id, successor, zone, family FROM stored.identity
