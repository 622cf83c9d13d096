-- The last decision on each document that has had one.
SELECT * FROM withdrawals
