-- The years in which the tariffs of these documents take effect.
SELECT DISTINCT year(effective_on) FROM stored.class_printing
WHERE document_id IN $document_ids AND effective_on IS NOT NULL
