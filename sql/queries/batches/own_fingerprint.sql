-- The fingerprint of the users' own expectations as last applied, or NULL.
SELECT max(fingerprint) FROM stored.own_expectations
