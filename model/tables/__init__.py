"""A typed record for each kind of table, by topic."""
