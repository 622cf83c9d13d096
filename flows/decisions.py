"""Withdraw a document or correct its reading, and bring the warehouse and the reports into line at once."""

import hashlib
from dataclasses import replace
from pathlib import Path

from ..model.corrections import Correction, Kind
from ..model.errors import RatecheckError, UnreadableFile
from ..transforms.normalise.corrections import amount_in
from ..warehouse import decisions
from ..warehouse.batches import own_fingerprint
from ..warehouse.connection import reading, writing
from ..warehouse.documents import document_named, known_documents
from ..warehouse.query import Record
from ..warehouse.store.archive import archived, is_intact
from ..warehouse.store.run_log import past_runs
from . import pipeline
from .own_files import OwnFolders
from .summary import Summary


def request_for(warehouse: Path, out: Path | None, own: OwnFolders) -> pipeline.Request:
    """The reports are written where the last run wrote them."""
    with reading(warehouse) as db:
        if own_fingerprint(db) and not own.expectations:
            raise RatecheckError("the warehouse has expectations of your own. Name their folder with --expectations")
    last = next((entry["out"] for entry in past_runs(warehouse) if "out" in entry), "reports")
    return pipeline.Request((), warehouse, out or Path(last), own=own)


def withdraw(request: pipeline.Request, name: str, reason: str, restore: bool) -> tuple[Record, Summary]:
    with reading(request.warehouse) as db:
        gone = [each for each in decisions.withdrawals(db).values() if each["withdrawn"]]
        document = (
            document_named(gone, name, "withdrawn") if restore else document_named(known_documents(db).values(), name)
        )
    _require_source(request.warehouse, document)
    decision = {key: document[key] for key in ("document_id", "sha256", "path")}
    return document, _decide(request, "withdrawal", decision | {"withdrawn": not restore, "reason": reason})


def correct(
    request: pipeline.Request, name: str, source: str, read_as: str | None, kind: Kind, to: str | None,
    through: str | None, reason: str,
) -> tuple[Correction, Summary]:  # fmt: skip
    """It is tried on the document first, so that one which fits nothing is not recorded."""
    from .examine.kept_ocr import KeptOcr
    from .examine.readings import judged

    for figure in filter(None, (read_as, to if kind == "value" else None)):
        amount_in(figure)
    with reading(request.warehouse) as db:
        document = document_named(known_documents(db).values(), name)
        earlier = decisions.corrections(db).get(document["document_id"], ())
    _require_source(request.warehouse, document)
    tried = Correction("new", source, read_as, kind, to, through, reason)
    with request.own.in_force() as own:
        try:
            file, corrections = archived(request.warehouse, document["sha256"]), (*earlier, tried)
            ocr = KeptOcr(archived=file)
            filing = judged(file.read_bytes(), document["path"], None, None, own.parameters, corrections, ocr).filing
        except UnreadableFile as error:
            raise RatecheckError(f"{document['path']} cannot be read: {error}") from error
    if "new" in filing.misplaced:
        raise RatecheckError(f"{document['path']}: {filing.misplaced['new']}")
    _, place, was = filing.corrected[-1]
    read_as = was if kind in ("confirm", "value") else read_as
    # A second correction of the same thing takes the place of the first.
    what = document["document_id"], place, read_as, "value" if kind == "confirm" else kind
    made = tried._replace(
        correction_id=hashlib.sha256(repr(what).encode()).hexdigest()[:12], source=place, read_as=read_as
    )
    decision = made._asdict() | {"document_id": document["document_id"], "undone": False}
    return made._replace(read_as=was), _decide(request, "correction", decision)


def undo(request: pipeline.Request, prefix: str, reason: str) -> tuple[Correction, Summary]:
    with reading(request.warehouse) as db:
        standing = [(key, each) for key, own in decisions.corrections(db).items() for each in own]
    fits = [(key, each) for key, each in standing if prefix and each.correction_id.startswith(prefix.lower())]
    if len(fits) != 1:
        raise RatecheckError(
            f"{len(fits) or 'no'} corrections have an id that begins {prefix!r}. The view `corrections` lists them"
        )
    ((document_id, found),) = fits
    decision = found._asdict() | {"document_id": document_id, "undone": True, "reason": reason}
    return found, _decide(request, "correction", decision)


def _require_source(warehouse: Path, document: Record) -> None:
    if not is_intact(warehouse, document["sha256"]):
        raise RatecheckError(
            f"the stored source of {document['path']} is missing or damaged, so it could not be read again. "
            "Give the file to `ratecheck run --rebuild` first"
        )


def _decide(request: pipeline.Request, table: str, decision: Record) -> Summary:
    """If this is stopped after the decision is recorded, the next run carries it out."""
    with request.own.in_force(), writing(request.warehouse) as db:
        decisions.record_decision(db, table, decision)
    return pipeline.run(replace(request, only=decision["document_id"]))
