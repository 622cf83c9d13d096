-- Tables live in the schema `stored` and may change between releases. The views in `main` are the interface.
CREATE SCHEMA stored;

CREATE TABLE stored.migration (
    version INTEGER NOT NULL,
    name VARCHAR NOT NULL
);

CREATE TABLE stored.document (
    document_id VARCHAR NOT NULL,
    path VARCHAR NOT NULL,
    sha256 VARCHAR NOT NULL,
    status VARCHAR NOT NULL,
    message VARCHAR,
    ldc VARCHAR,
    docket VARCHAR,
    licence VARCHAR,
    effective_on DATE,
    implemented_on DATE,
    dated DATE,
    supplied_ldc VARCHAR,
    supplied_docket VARCHAR,
    recipe VARCHAR NOT NULL
);

CREATE TABLE stored.charge (
    document_id VARCHAR NOT NULL,
    position INTEGER NOT NULL,
    preferred BOOLEAN NOT NULL,
    tariff VARCHAR NOT NULL,
    in_model BOOLEAN NOT NULL,
    rate_zone VARCHAR,
    docket VARCHAR,
    effective_on DATE,
    implemented_on DATE,
    rate_class VARCHAR,
    class_key VARCHAR,
    class_name VARCHAR,
    description VARCHAR NOT NULL,
    charge_key VARCHAR NOT NULL,
    charge_name VARCHAR NOT NULL,
    unit VARCHAR,
    per_30_days BOOLEAN NOT NULL,
    rate DECIMAL(28, 10),
    printed VARCHAR,
    places INTEGER,
    terms VARCHAR,
    ends_on DATE,
    until_rebasing BOOLEAN NOT NULL,
    applies_to VARCHAR NOT NULL,
    ocr BOOLEAN NOT NULL,
    doubt VARCHAR,
    source VARCHAR NOT NULL,
    place JSON NOT NULL
);

CREATE TABLE stored.bill (
    document_id VARCHAR NOT NULL,
    bill INTEGER NOT NULL,
    side VARCHAR NOT NULL,
    preferred BOOLEAN NOT NULL,
    rate_class VARCHAR,
    class_key VARCHAR,
    kwh DECIMAL(28, 10),
    kw DECIMAL(28, 10),
    plan VARCHAR,
    loss_factor DECIMAL(28, 10),
    filed_total DECIMAL(28, 10),
    recomputed_total DECIMAL(28, 10),
    source VARCHAR NOT NULL
);

CREATE TABLE stored.bill_line (
    document_id VARCHAR NOT NULL,
    bill INTEGER NOT NULL,
    side VARCHAR NOT NULL,
    position INTEGER NOT NULL,
    description VARCHAR NOT NULL,
    line_key VARCHAR NOT NULL,
    volume DECIMAL(28, 10),
    rate DECIMAL(28, 10),
    amount DECIMAL(28, 10),
    doubt VARCHAR,
    source VARCHAR NOT NULL
);

CREATE TABLE stored.worksheet_figure (
    document_id VARCHAR NOT NULL,
    worksheet INTEGER NOT NULL,
    kind VARCHAR NOT NULL,
    title VARCHAR NOT NULL,
    rate_class VARCHAR,
    class_key VARCHAR,
    row_label VARCHAR,
    column_name VARCHAR NOT NULL,
    value DECIMAL(28, 10) NOT NULL,
    printed VARCHAR NOT NULL,
    places INTEGER NOT NULL,
    doubt VARCHAR,
    source VARCHAR NOT NULL
);

CREATE TABLE stored.comparison (
    document_id VARCHAR NOT NULL,
    position INTEGER NOT NULL,
    check_id VARCHAR NOT NULL,
    severity VARCHAR NOT NULL,
    rate_class VARCHAR,
    class_key VARCHAR,
    item VARCHAR NOT NULL,
    filed DECIMAL(28, 10),
    recomputed DECIMAL(28, 10),
    low DECIMAL(28, 10),
    high DECIMAL(28, 10),
    filed_text VARCHAR,
    expected_text VARCHAR,
    printed VARCHAR,
    verdict VARCHAR NOT NULL,
    message VARCHAR,
    cause VARCHAR,
    follows BOOLEAN NOT NULL,
    likely_cause VARCHAR,
    effect DECIMAL(28, 2),
    working JSON,
    source VARCHAR NOT NULL,
    place JSON NOT NULL
);

CREATE TABLE stored.finding (
    finding_id VARCHAR NOT NULL,
    document_id VARCHAR NOT NULL,
    cause VARCHAR NOT NULL,
    comparison INTEGER,
    check_id VARCHAR NOT NULL,
    severity VARCHAR NOT NULL,
    rate_class VARCHAR,
    class_key VARCHAR,
    item VARCHAR NOT NULL,
    filed DECIMAL(28, 10),
    expected DECIMAL(28, 10),
    filed_text VARCHAR,
    expected_text VARCHAR,
    message VARCHAR NOT NULL,
    likely_cause VARCHAR,
    effect DECIMAL(28, 2),
    expectation VARCHAR NOT NULL,
    source VARCHAR NOT NULL,
    place JSON NOT NULL
);

CREATE TABLE stored.review (
    finding_id VARCHAR NOT NULL,
    status VARCHAR NOT NULL,
    reason VARCHAR NOT NULL,
    reviewed_at TIMESTAMP NOT NULL
);

CREATE TABLE stored.check_kind (
    check_id VARCHAR NOT NULL,
    severity VARCHAR NOT NULL,
    title VARCHAR NOT NULL,
    description VARCHAR NOT NULL
);
