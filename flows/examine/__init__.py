"""One document, from its bytes to its rows. Workers import this, so it touches no database."""
