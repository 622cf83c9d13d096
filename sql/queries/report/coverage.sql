-- How many comparisons of each check came to each verdict, in each of these documents.
SELECT document_id, check_id, verdict, count(*) FROM stored.comparison WHERE document_id IN $document_ids GROUP BY ALL
