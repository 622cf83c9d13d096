"""The user's own spellings of headings, classes and charges."""

from collections.abc import Iterator
from contextlib import contextmanager

from ..model import words
from .examine.job import Spellings
from .own_files import own_files


@contextmanager
def own_spellings() -> Iterator[Spellings]:
    """In force for the block only, since a notebook's next run may name others. A faulty file raises at once."""
    files = tuple((str(path), content) for path, content in own_files("spellings").items())
    try:
        words.use(files)
        yield files
    finally:
        words.use(())
