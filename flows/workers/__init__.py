"""The one pool of worker processes."""
