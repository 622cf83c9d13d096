"""What a reviewer who has looked at the page says of our reading of it."""

import hashlib
from collections.abc import Sequence
from typing import Literal, NamedTuple

Kind = Literal["confirm", "value", "class", "side"]


class Correction(NamedTuple):
    correction_id: str
    source: str
    read_as: str | None
    """The figure that was read there. It tells those of one line apart, and finds it again if a release moves it."""
    kind: Kind
    corrected_to: str | None
    through: str | None
    """The last of a run of lines."""
    reason: str


class Applied(NamedTuple):
    correction_id: str
    source: str
    was: str | None


def fingerprint(corrections: Sequence[Correction]) -> str | None:
    return hashlib.sha256(repr(tuple(corrections)).encode()).hexdigest()[:16] if corrections else None
