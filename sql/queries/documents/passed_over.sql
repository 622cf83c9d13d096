-- The picture pages that were only glanced at, with the remedy.
SELECT document_id, what || ': ' || cause FROM stored.unread_part WHERE kind = 'pictures'
