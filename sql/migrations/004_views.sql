-- One row: which views the warehouse has, so that a release can change them without a migration.
CREATE TABLE stored.views (
    fingerprint VARCHAR NOT NULL
);
