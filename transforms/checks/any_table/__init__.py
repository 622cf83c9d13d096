"""Checks that need no known layout."""
