-- The rows of the OEB's bill feed, each with its tags, their values and their lines.
SELECT
    document_id, row_label, rate_class,
    list(column_name ORDER BY column_name) AS tags,
    list(value ORDER BY column_name) AS figures,
    list(regexp_extract(source, 'line (\d+)', 1)::INTEGER ORDER BY column_name) AS lines
FROM stored.worksheet_figure
WHERE kind = 'bill_feed'
GROUP BY document_id, worksheet, row_label, rate_class
ORDER BY document_id, worksheet
