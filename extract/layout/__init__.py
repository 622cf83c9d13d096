"""From rows to tables, by shape: what every kind of table is read through."""
