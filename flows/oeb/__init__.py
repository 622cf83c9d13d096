"""Downloads from the OEB's document search."""
