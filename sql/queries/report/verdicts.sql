-- By document and verdict, the number of comparisons and a digest that changes with them.
SELECT document_id, verdict, count(*), sum(hash(recomputed, message)) FROM stored.comparison GROUP BY ALL
