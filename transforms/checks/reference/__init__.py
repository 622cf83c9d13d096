"""Reference values, as a second check on filings of any year."""
