"""Decide which documents a run has to read."""

import hashlib
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from ..model.errors import UnreadableFile
from ..warehouse.archive import archived, keep
from ..warehouse.connection import reading
from ..warehouse.documents import known_documents
from .discover import contents

_PACKAGE = Path(__file__).parent.parent


@dataclass(frozen=True, slots=True)
class Job:
    """One document to read."""

    sha256: str
    path: str
    """Where it was first seen."""
    archived: Path
    recipe: str
    ldc: str | None = None
    docket: str | None = None
    """What the user supplied, for a document that does not say."""

    @property
    def document_id(self) -> str:
        return self.sha256[:16]


@dataclass(slots=True)
class Plan:
    jobs: list[Job] = field(default_factory=list)
    given: dict[str, str] = field(default_factory=dict)
    """The document in each file of this run, new or not, by path."""
    unopened: dict[str, str] = field(default_factory=dict)
    """Why each file that could not be opened could not be, by path."""


@cache
def recipe() -> str:
    """A fingerprint of the code and data that read and check a document. When it changes, documents are read again."""
    digest = hashlib.sha256()
    for folder in ("model", "extract", "transforms"):
        for file in sorted((_PACKAGE / folder).rglob("*")):
            if file.is_file() and file.suffix != ".pyc":
                digest.update(file.read_bytes())
    return digest.hexdigest()[:16]


def plan(files: list[Path], warehouse: Path, ldc: str | None = None, docket: str | None = None) -> Plan:
    known = {}
    if warehouse.exists():
        with reading(warehouse) as db:
            known = known_documents(db)
    planned = Plan()

    def job_for(sha256: str, path: str, ldc: str | None = None, docket: str | None = None) -> Job:
        seen = known.get(sha256[:16], {})
        supplied = ldc or seen.get("supplied_ldc"), docket or seen.get("supplied_docket")
        return Job(sha256, seen.get("path", path), archived(warehouse, sha256), recipe(), *supplied)

    stale = [document for document in known.values() if document["recipe"] != recipe()]
    jobs = {document["document_id"]: job_for(document["sha256"], document["path"]) for document in stale}
    for name, content in (member for file in files for member in contents(file)):
        if isinstance(content, UnreadableFile):
            planned.unopened[name] = str(content)
            continue
        job = job_for(hashlib.sha256(content).hexdigest(), name, ldc, docket)
        keep(warehouse, job.sha256, content)
        planned.given[name] = job.document_id
        if job.document_id not in known:
            jobs.setdefault(job.document_id, job)
        elif job != job_for(job.sha256, name):
            jobs[job.document_id] = job
    planned.jobs = [job for job in jobs.values() if job.archived.exists()]
    return planned
