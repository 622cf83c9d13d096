CREATE OR REPLACE VIEW documents AS
SELECT document_id, path, sha256, status, message, ldc, docket, licence, effective_on, implemented_on, dated
FROM stored.document;
