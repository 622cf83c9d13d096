-- A decision keeps a copy of what it was about, so that it can be matched to the same finding under another id.
ALTER TABLE stored.review ADD COLUMN document_id VARCHAR;
ALTER TABLE stored.review ADD COLUMN cause VARCHAR;
ALTER TABLE stored.review ADD COLUMN check_id VARCHAR;
ALTER TABLE stored.review ADD COLUMN class_key VARCHAR;
ALTER TABLE stored.review ADD COLUMN filed DECIMAL(28, 10);
ALTER TABLE stored.review ADD COLUMN expected DECIMAL(28, 10);
