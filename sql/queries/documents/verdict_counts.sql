-- How many comparisons of each document have each verdict.
SELECT document_id, verdict, count(*) FROM comparisons GROUP BY ALL
