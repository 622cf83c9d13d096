CREATE OR REPLACE VIEW worksheet_figures AS
SELECT * FROM stored.worksheet_figure;

CREATE OR REPLACE VIEW comparisons AS
SELECT
    document_id, check_id, rate_class, class_key, item, filed, recomputed, verdict, source,
    filed_text, expected_text, low, high, message, working, position, proof, lacks
FROM stored.comparison;

CREATE OR REPLACE VIEW checks AS
SELECT * FROM stored.check_kind;

CREATE OR REPLACE VIEW doubts AS
SELECT
    c.document_id, d.ldc, d.docket, c.check_id, c.rate_class, c.class_key, c.item, c.filed, c.recomputed, c.filed_text,
    c.expected_text, c.effect, c.lacks, c.message, c.source, d.path, c.position
FROM stored.comparison AS c
JOIN documents AS d USING (document_id)
WHERE c.verdict = 'doubtful' AND NOT c.follows
ORDER BY abs(c.effect) DESC NULLS LAST, abs(c.filed - c.recomputed) DESC NULLS LAST, d.path, c.position;
