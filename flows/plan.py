"""Decide which documents a run has to read."""

from dataclasses import dataclass, field
from pathlib import Path

from ..model.corrections import Correction
from ..warehouse import decisions
from ..warehouse.connection import reading
from ..warehouse.documents import known_documents, passed_over
from ..warehouse.query import Record
from ..warehouse.store.archive import Label, archived, is_intact, kept, label_of, put_label
from ..warehouse.store.intake import Intake
from .examine.fingerprints import Fingerprints, code_fingerprint
from .examine.job import Job, document_id_of
from .oeb.downloads import fetched_docket
from .own_files import OwnFiles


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
    arrived: dict[str, str] = field(default_factory=dict)
    """The document at each path that did not hold it when last seen."""
    leaving: list[str] = field(default_factory=list)
    """Documents that have been withdrawn, and are still in the warehouse."""
    withdrawn: list[str] = field(default_factory=list)
    """The files of this run that are passed over for that reason."""


@dataclass(slots=True)
class _Stored:
    known: dict[str, Record] = field(default_factory=dict)
    withdrawals: dict[str, Record] = field(default_factory=dict)
    """Both by hash."""
    corrections: dict[str, tuple[Correction, ...]] = field(default_factory=dict)
    at_path: dict[str, str] = field(default_factory=dict)
    passed_over: dict[str, str] = field(default_factory=dict)


def plan(
    intake: Intake,
    warehouse: Path,
    ldc: str | None,
    docket: str | None,
    rebuild: bool,
    own: OwnFiles,
    only: str | None = None,
    all_pictures: bool = False,
) -> Plan:
    """Read what is new, what has been given other names, and what has another fingerprint than it would now."""
    before = _stored(warehouse)
    known, gone = before.known, {sha256 for sha256, each in before.withdrawals.items() if each["withdrawn"]}
    planned = Plan(failed=dict(intake.unopened), arriving=intake.arriving, known=set(map(document_id_of, known)))
    planned.leaving = [document_id_of(sha256) for sha256 in gone & known.keys()]
    planned.withdrawn = [path for path, sha256 in intake.sources.items() if sha256 in gone]
    due = _to_rebuild(known, intake, warehouse) if rebuild else _outdated(before, Fingerprints(own))
    for sha256 in before.withdrawals.keys() - gone - known.keys():
        due[sha256] = label_of(warehouse, sha256) or Label(before.withdrawals[sha256]["path"])
    for path, sha256 in intake.sources.items():
        stored = _label(known[sha256]) if sha256 in known else None
        first = due.get(sha256) or stored or Label(path, docket=fetched_docket(path))
        label = Label(first.path, ldc or first.ldc, docket or first.docket)
        if label != stored or (all_pictures and document_id_of(sha256) in before.passed_over):
            due[sha256] = label
    named = set(intake.sources.values())
    for sha256, label in sorted(due.items(), key=lambda each: each[1].path):
        if sha256 in gone or only not in (None, document_id_of(sha256)):
            continue
        if is_intact(warehouse, sha256):
            put_label(warehouse, sha256, label)
            source = archived(warehouse, sha256)
            supplied = label.ldc, label.docket, own.spellings, own.parameters
            corrections = before.corrections.get(document_id_of(sha256), ())
            in_full = all_pictures and (rebuild or sha256 in named)
            planned.jobs.append(Job(sha256, label.path, source, code_fingerprint(), *supplied, corrections, in_full))
        elif sha256 in known:
            planned.lost.append(label.path)
        else:
            planned.failed[label.path] = "its stored source is damaged; give the file to `run --rebuild` to mend it"
    given = ({job.path: job.sha256 for job in planned.jobs} if rebuild else {}) | intake.sources
    to_be_had = (known.keys() - gone) | {job.sha256 for job in planned.jobs}
    planned.given = {path: document_id_of(sha256) for path, sha256 in given.items() if sha256 in to_be_had}
    at_path = {path: document_id_of(sha256) for path, sha256 in intake.sources.items()}
    planned.arrived = {path: key for path, key in at_path.items() if before.at_path.get(path) != key}
    return planned


def _outdated(stored: _Stored, fingerprints: Fingerprints) -> dict[str, Label]:
    return {
        sha256: _label(document)
        for sha256, document in stored.known.items()
        if document["recipe"]
        != fingerprints.of(
            document["status"], document["effective_on"], stored.corrections.get(document["document_id"], ())
        )
    }


def _to_rebuild(known: dict[str, Record], intake: Intake, warehouse: Path) -> dict[str, Label]:
    """Every source. One without a label goes by the file that it is in now, or else by its place in the store."""
    given = set(intake.sources.values())
    labels = {sha256: _label(document) for sha256, document in known.items()}
    for sha256 in kept(warehouse) - known.keys():
        if (label := label_of(warehouse, sha256)) or sha256 not in given:
            labels[sha256] = label or Label(str(archived(warehouse, sha256)))
    return labels


def _stored(warehouse: Path) -> _Stored:
    if not warehouse.exists():
        return _Stored()
    with reading(warehouse) as db:
        known, withdrawals = (
            {each["sha256"]: each for each in records.values()}
            for records in (known_documents(db), decisions.withdrawals(db))
        )
        at_path = {each.path: each.document_id for each in decisions.arrivals(db)}
        return _Stored(known, withdrawals, decisions.corrections(db), at_path, passed_over(db))


def _label(document: Record) -> Label:
    return Label(document["path"], document["supplied_ldc"], document["supplied_docket"])
