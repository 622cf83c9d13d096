-- The years in which the tariffs of these documents take effect, or for which they lack a parameter.
SELECT year(effective_on) FROM stored.class_printing WHERE document_id IN $document_ids AND effective_on IS NOT NULL
UNION
SELECT year(effective_on) FROM stored.unknown_parameter WHERE document_id IN $document_ids
