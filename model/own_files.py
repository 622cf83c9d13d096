"""A user's own parameters, expectations or spellings, as they travel to the code that uses them."""

Files = tuple[tuple[str, bytes], ...]
"""Each one's path and content."""
