-- The corrections whose figures are no longer read where they were.
SELECT * FROM corrections WHERE NOT applied
