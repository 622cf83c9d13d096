"""The rate classes."""

import re

from .words import Vocabulary, remembered

_CLASSES = Vocabulary("classes")

CLASS_KEYS = _CLASSES.keys()


def known_class(name: str) -> str | None:
    """The key of the class that a name begins with, or None if it does not look like a class."""
    return _CLASSES.key(name)


@remembered
def class_key(name: str | None) -> str | None:
    return None if name is None else known_class(name) or "other"


_NOISE = re.compile(
    r"\W*approved on an.*|\b(?:service classification|classification|class|customers?|connections?)\b|[^\w<>]", re.I
)


@remembered
def folded(name: str) -> str:
    """A spelling that ignores case, punctuation and boilerplate, for matching classes between documents."""
    name = re.sub(r"(?i)\bgs\b", "general service", name)
    name = re.sub(r"(?i)greater than", ">", re.sub(r"(?i)less than", "<", name))
    return _NOISE.sub("", re.sub(r"(?i)(?<=\d) to (?=\d)", "-", name)).lower()
