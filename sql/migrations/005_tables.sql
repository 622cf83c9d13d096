-- Every table of figures in a document, and everything in it that was not read.
CREATE TABLE stored.filed_table (
    document_id VARCHAR NOT NULL,
    table_number INTEGER NOT NULL,
    source VARCHAR NOT NULL,
    last_source VARCHAR NOT NULL,
    caption VARCHAR NOT NULL,
    kind VARCHAR,
    status VARCHAR NOT NULL,
    cause VARCHAR,
    has_rates BOOLEAN NOT NULL,
    figures INTEGER NOT NULL,
    version INTEGER NOT NULL,
    is_input BOOLEAN NOT NULL
);

-- Comparisons and findings go on arriving with other documents, and find their table by this.
CREATE TABLE stored.table_source (
    document_id VARCHAR NOT NULL,
    source VARCHAR NOT NULL,
    table_number INTEGER NOT NULL
);

CREATE TABLE stored.unread_part (
    document_id VARCHAR NOT NULL,
    position INTEGER NOT NULL,
    what VARCHAR NOT NULL,
    source VARCHAR,
    cause VARCHAR NOT NULL,
    kind VARCHAR,
    tariff VARCHAR,
    figures INTEGER NOT NULL,
    may_hide_rates BOOLEAN NOT NULL,
    table_number INTEGER
);

-- Earlier formats kept only a sentence, and `bill` refused if it spoke of a tariff. The sentence stays whole, since
-- the semicolons that join its clauses also stand within them.
INSERT INTO stored.unread_part BY NAME
SELECT
    document_id, 0 AS position, 'part of the file' AS what, message AS cause, 0 AS figures,
    contains(message, 'tariff') AS may_hide_rates, CASE WHEN contains(message, 'tariff') THEN 'tariff' END AS kind
FROM stored.document
WHERE status = 'partial' AND message IS NOT NULL;

-- A document may hold several versions of its rate model. Earlier formats kept only the first.
ALTER TABLE stored.document ADD COLUMN versions INTEGER DEFAULT 1;
ALTER TABLE stored.charge ADD COLUMN version INTEGER DEFAULT 1;
ALTER TABLE stored.bill ADD COLUMN version INTEGER DEFAULT 1;
ALTER TABLE stored.worksheet_figure ADD COLUMN version INTEGER DEFAULT 1;
ALTER TABLE stored.charge ADD COLUMN replaced BOOLEAN DEFAULT false;
ALTER TABLE stored.bill ADD COLUMN replaced BOOLEAN DEFAULT false;
ALTER TABLE stored.comparison ADD COLUMN replaced BOOLEAN DEFAULT false;

-- Why a mismatch can be trusted, or which proof it lacks. Earlier formats recorded neither.
ALTER TABLE stored.comparison ADD COLUMN proof VARCHAR;
ALTER TABLE stored.comparison ADD COLUMN lacks VARCHAR;
ALTER TABLE stored.finding ADD COLUMN proof VARCHAR;

-- The proposed distribution rate that a comparison works out. Earlier formats said so only in words.
ALTER TABLE stored.comparison ADD COLUMN charge_key VARCHAR;

-- A tariff line's footnotes, and the credit that one of them takes off it.
ALTER TABLE stored.charge ADD COLUMN note VARCHAR;
ALTER TABLE stored.charge ADD COLUMN credit DECIMAL(28, 10);

-- What a rate model starts from and arrives at, and the figures that quote it. A docket's files meet in these.
CREATE TABLE stored.result (
    document_id VARCHAR NOT NULL,
    position INTEGER NOT NULL,
    topic VARCHAR NOT NULL,
    measure VARCHAR NOT NULL,
    side VARCHAR,
    rate_class VARCHAR,
    account VARCHAR,
    value DECIMAL(28, 10) NOT NULL,
    slack DECIMAL(28, 10) NOT NULL,
    places INTEGER NOT NULL,
    percent BOOLEAN NOT NULL,
    source VARCHAR NOT NULL,
    place VARCHAR NOT NULL,
    doubt VARCHAR,
    recomputed DECIMAL(28, 10),
    kwh DECIMAL(28, 10),
    non_rpp BOOLEAN
);

CREATE TABLE stored.quotation (
    document_id VARCHAR NOT NULL,
    position INTEGER NOT NULL,
    voice VARCHAR NOT NULL,
    series VARCHAR,
    label VARCHAR NOT NULL,
    heading VARCHAR NOT NULL,
    topics VARCHAR NOT NULL,
    side VARCHAR,
    rate_class VARCHAR,
    account VARCHAR,
    is_total BOOLEAN NOT NULL,
    levels VARCHAR NOT NULL,
    non_rpp BOOLEAN,
    sign VARCHAR NOT NULL,
    definite BOOLEAN NOT NULL,
    value DECIMAL(28, 10) NOT NULL,
    places INTEGER NOT NULL,
    percent BOOLEAN NOT NULL,
    printed VARCHAR NOT NULL,
    place VARCHAR NOT NULL,
    doubt VARCHAR
);

CREATE TABLE stored.rider_account (
    document_id VARCHAR NOT NULL,
    position INTEGER NOT NULL,
    rate_class VARCHAR NOT NULL,
    rider VARCHAR NOT NULL,
    account VARCHAR,
    principal DECIMAL(28, 10),
    interest DECIMAL(28, 10),
    claim DECIMAL(28, 10),
    set_aside DECIMAL(28, 10),
    allocated DECIMAL(28, 10),
    amount DECIMAL(28, 10),
    units DECIMAL(28, 10),
    billed_on VARCHAR NOT NULL,
    months DECIMAL(28, 10),
    rate DECIMAL(28, 10) NOT NULL,
    places INTEGER NOT NULL,
    claim_source VARCHAR,
    allocated_source VARCHAR,
    amount_source VARCHAR,
    source VARCHAR NOT NULL,
    doubt VARCHAR
);

-- The cells of each table whose layout no kind knows.
CREATE TABLE stored.table_cell (
    document_id VARCHAR NOT NULL,
    table_number INTEGER NOT NULL,
    row_number INTEGER NOT NULL,
    column_number INTEGER NOT NULL,
    row_label VARCHAR NOT NULL,
    heading VARCHAR NOT NULL,
    value DECIMAL(28, 10),
    printed VARCHAR NOT NULL,
    percent BOOLEAN NOT NULL,
    doubt VARCHAR,
    source VARCHAR NOT NULL
);

-- What people have decided of documents and their figures. Rows are only added, and the last one holds.
CREATE TABLE stored.withdrawal (
    document_id VARCHAR NOT NULL,
    sha256 VARCHAR NOT NULL,
    path VARCHAR NOT NULL,
    withdrawn BOOLEAN NOT NULL,
    reason VARCHAR NOT NULL,
    decided_at TIMESTAMP NOT NULL
);

CREATE TABLE stored.correction (
    correction_id VARCHAR NOT NULL,
    document_id VARCHAR NOT NULL,
    source VARCHAR NOT NULL,
    read_as VARCHAR,
    kind VARCHAR NOT NULL,
    corrected_to VARCHAR,
    through VARCHAR,
    undone BOOLEAN NOT NULL,
    reason VARCHAR NOT NULL,
    decided_at TIMESTAMP NOT NULL
);

CREATE TABLE stored.applied_correction (
    document_id VARCHAR NOT NULL,
    correction_id VARCHAR NOT NULL,
    source VARCHAR NOT NULL,
    was VARCHAR
);
ALTER TABLE stored.charge ADD COLUMN correction VARCHAR;

-- Each time that a path was found to hold another document than before.
CREATE TABLE stored.arrival (
    path VARCHAR NOT NULL,
    document_id VARCHAR NOT NULL,
    turn INTEGER NOT NULL
);

CREATE TABLE stored.overwritten (
    document_id VARCHAR NOT NULL,
    overwritten_by VARCHAR NOT NULL
);

CREATE TABLE stored.conflict (
    document_id VARCHAR NOT NULL,
    tariff VARCHAR NOT NULL,
    source VARCHAR NOT NULL,
    charge_name VARCHAR NOT NULL,
    conflict VARCHAR NOT NULL
);

-- Figures that stand for a parameter whose value on their day is not known.
CREATE TABLE stored.unknown_parameter (
    document_id VARCHAR NOT NULL,
    parameter VARCHAR NOT NULL,
    effective_on DATE NOT NULL,
    item VARCHAR NOT NULL,
    value DECIMAL(28, 10),
    places INTEGER NOT NULL,
    percent BOOLEAN NOT NULL,
    place VARCHAR NOT NULL,
    is_final BOOLEAN NOT NULL,
    last_value DECIMAL(28, 10),
    last_day DATE
);
