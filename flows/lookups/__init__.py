"""Answers from the warehouse: a priced bill, two tariffs compared, past runs."""
