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
    class_id VARCHAR,
    superseded BOOLEAN NOT NULL,
    chosen BOOLEAN NOT NULL
);

CREATE TABLE stored.adjustment (
    document_id VARCHAR NOT NULL,
    territory VARCHAR NOT NULL,
    tariff VARCHAR NOT NULL,
    effective_on DATE NOT NULL,
    previous_on DATE NOT NULL,
    rate_class VARCHAR NOT NULL,
    class_key VARCHAR NOT NULL,
    component VARCHAR NOT NULL,
    adjustment DECIMAL(28, 10),
    low DECIMAL(28, 10),
    high DECIMAL(28, 10),
    prevailing DECIMAL(28, 10)
);

-- Null for what a document shows by itself. Otherwise the group of documents that it came from, and is redone with.
ALTER TABLE stored.comparison ADD COLUMN scope VARCHAR;
ALTER TABLE stored.finding ADD COLUMN scope VARCHAR;

-- Of the users' own expectations, as they were last applied. No row if there were none.
CREATE TABLE stored.own_expectations (
    fingerprint VARCHAR NOT NULL
);
