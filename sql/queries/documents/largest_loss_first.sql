-- The documents that were partly read, by the figures that each lost in all.
SELECT document_id FROM unread_parts
GROUP BY document_id, path
ORDER BY sum(figures) DESC, bool_or(may_hide_rates) DESC, path, document_id
