-- What is known of a document only from the others. All of it is worked out again when its distributor gets a new one.
CREATE TABLE stored.identity (
    document_id VARCHAR NOT NULL,
    ldc VARCHAR,
    filing_id VARCHAR NOT NULL,
    successor VARCHAR,
    zone VARCHAR,
    family VARCHAR NOT NULL
);

CREATE TABLE stored.replacement (
    document_id VARCHAR NOT NULL,
    superseded_by VARCHAR NOT NULL
);

CREATE TABLE stored.class_printing (
    document_id VARCHAR NOT NULL,
    tariff VARCHAR NOT NULL,
    rate_zone VARCHAR,
    effective_on DATE,
    rate_class VARCHAR,
    territory VARCHAR NOT NULL,
    superseded BOOLEAN NOT NULL,
    chosen BOOLEAN NOT NULL
);

-- Null for what a document shows by itself. Otherwise the group of documents that it came from, and is redone with.
ALTER TABLE stored.comparison ADD COLUMN scope VARCHAR;
ALTER TABLE stored.finding ADD COLUMN scope VARCHAR;

CREATE TABLE stored.fingerprint (
    name VARCHAR NOT NULL,
    value VARCHAR NOT NULL
);
