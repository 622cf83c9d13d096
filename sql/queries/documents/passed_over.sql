-- The picture pages that were only glanced at.
SELECT document_id, what FROM stored.unread_part WHERE kind = 'pictures'
