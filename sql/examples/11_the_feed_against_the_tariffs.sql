/* Where does the OEB's bill feed differ from the approved tariffs? */
SELECT item, rate_class, filed AS feed, recomputed AS tariff
FROM comparisons
WHERE check_id = 'history.feed' AND verdict = 'differs'
ORDER BY ALL;
