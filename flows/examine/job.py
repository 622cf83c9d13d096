"""One document to read. Every worker imports this, so it imports nothing heavy."""

from dataclasses import dataclass, replace
from pathlib import Path

from ...model.corrections import Correction
from ...model.own_files import Files

UNFINISHED = ""
"""The fingerprint of a document that failed through no fault of its own. It matches none, so the next run retries."""


def document_id_of(sha256: str) -> str:
    return sha256[:16]


@dataclass(frozen=True, slots=True)
class Job:
    sha256: str
    path: str
    """Where it was first seen."""
    archived: Path
    fingerprint: str
    ldc: str | None = None
    docket: str | None = None
    """What the user supplied, for a document that does not say."""
    spellings: Files = ()
    parameters: Files = ()
    """The user's own. They travel with the job, so that every worker reads by the same ones, on any machine."""
    corrections: tuple[Correction, ...] = ()
    all_pictures: bool = False

    @property
    def document_id(self) -> str:
        return document_id_of(self.sha256)

    def to_try_again(self) -> "Job":
        """The job to record a failure under when the file is not at fault: a killed worker, a timeout, a full disk."""
        return replace(self, fingerprint=UNFINISHED)
