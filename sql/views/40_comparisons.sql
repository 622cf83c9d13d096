CREATE OR REPLACE VIEW worksheet_figures AS
SELECT * FROM stored.worksheet_figure;

CREATE OR REPLACE VIEW comparisons AS
SELECT
    document_id, check_id, rate_class, class_key, item, filed, recomputed, verdict, source,
    filed_text, expected_text, low, high, message, working, position
FROM stored.comparison;

CREATE OR REPLACE VIEW checks AS
SELECT * FROM stored.check_kind;
