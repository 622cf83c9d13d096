-- Each time that a path was found to hold another document, the earliest first.
SELECT path, document_id, turn FROM stored.arrival ORDER BY turn, path
