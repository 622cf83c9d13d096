"""Decide which documents a run has to read."""

from dataclasses import dataclass, field
from pathlib import Path

from ..warehouse.archive import Label, archived, is_intact, kept, label_of, put_label
from ..warehouse.connection import reading
from ..warehouse.documents import known_documents
from ..warehouse.query import Record
from .intake import Intake
from .job import Job, document_id_of
from .ledger import fetched_docket
from .recipe import Recipes, code_fingerprint


@dataclass(slots=True)
class Plan:
    jobs: list[Job] = field(default_factory=list)
    given: dict[str, str] = field(default_factory=dict)
    """The document in each file of this run, new or not, by path."""
    failed: dict[str, str] = field(default_factory=dict)
    """Files whose failure the warehouse does not record: the cause, by path."""
    arriving: list[str] = field(default_factory=list)
    lost: list[str] = field(default_factory=list)
    """The paths of documents that are due to be read again, but whose stored source is missing or damaged."""
    known: set[str] = field(default_factory=set)
    """The documents that the warehouse already has."""


def plan(intake: Intake, warehouse: Path, ldc: str | None, docket: str | None, rebuild: bool = False) -> Plan:
    """Read what is new, what has been given other names, and what was read by another recipe. To rebuild, read all."""
    known, recipes = _known(warehouse), Recipes()
    labels = {sha256: _label(document) for sha256, document in known.items()}
    due = {
        sha256
        for sha256, document in known.items()
        if rebuild or document["recipe"] != recipes.of(document["status"], document["effective_on"])
    }
    if rebuild:
        forgotten = kept(warehouse) - known.keys()
        labels |= {sha256: label_of(warehouse, sha256) for sha256 in forgotten}
        due |= forgotten
    for path, sha256 in intake.sources.items():
        before = labels.get(sha256) or Label(path, docket=fetched_docket(path))
        label = Label(before.path, ldc or before.ldc, docket or before.docket)
        if label != labels.get(sha256):
            labels[sha256] = label
            due.add(sha256)

    planned = Plan(failed=dict(intake.unopened), arriving=intake.arriving, known=set(map(document_id_of, known)))
    for sha256 in sorted(due, key=lambda sha256: (labels[sha256].path, sha256)):
        label = labels[sha256]
        if is_intact(warehouse, sha256):
            put_label(warehouse, sha256, label)
            source = archived(warehouse, sha256)
            planned.jobs.append(Job(sha256, label.path, source, code_fingerprint(), label.ldc, label.docket))
        else:
            planned.lost.append(label.path)
    rebuilt = {job.path: job.document_id for job in planned.jobs} if rebuild else {}
    planned.given = rebuilt | {path: document_id_of(sha256) for path, sha256 in intake.sources.items()}
    return planned


def _known(warehouse: Path) -> dict[str, Record]:
    """By hash."""
    if not warehouse.exists():
        return {}
    with reading(warehouse) as db:
        return {document["sha256"]: document for document in known_documents(db).values()}


def _label(document: Record) -> Label:
    return Label(document["path"], document["supplied_ldc"], document["supplied_docket"])
