"""The rate classes."""

from .words import Vocabulary

_CLASSES = Vocabulary("classes")

CLASS_KEYS = _CLASSES.keys()


def known_class(name: str) -> str | None:
    """The key of the class that a name begins with, or None if it does not look like a class."""
    return _CLASSES.key(name)


def class_key(name: str | None) -> str | None:
    return None if name is None else known_class(name) or "other"
