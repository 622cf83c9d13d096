-- One copy of each rate: that of the printing chosen for its class. Other queries select from it.
SELECT * FROM stored.charge AS c
SEMI JOIN stored.class_printing AS p
    ON p.chosen AND c.preferred AND (p.document_id, p.tariff) = (c.document_id, c.tariff)
    AND p.effective_on = c.effective_on AND p.rate_zone IS NOT DISTINCT FROM c.rate_zone
    AND p.rate_class IS NOT DISTINCT FROM c.rate_class
