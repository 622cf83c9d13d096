CREATE OR REPLACE VIEW documents AS
SELECT
    document_id, d.path, d.sha256, d.status, d.message, coalesce(i.ldc, d.ldc) AS ldc, d.docket, d.licence,
    d.effective_on, d.implemented_on, d.dated, d.ldc AS ldc_as_filed, i.successor,
    coalesce(i.filing_id, document_id) AS filing_id, r.superseded_by, d.versions
FROM stored.document AS d
LEFT JOIN stored.identity AS i USING (document_id)
LEFT JOIN stored.replacement AS r USING (document_id);
