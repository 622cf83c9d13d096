"""Checks across filings."""
