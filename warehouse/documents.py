"""Queries about documents, for deciding what a run has to do and saying what it did."""

from collections import Counter
from collections.abc import Collection, Iterable
from pathlib import Path, PurePath

from ..model.errors import RatecheckError
from .connection import Database
from .query import Record, fetch, statement

_SHORTEST_ID, _MOST_NAMED = 4, 5


def known_documents(db: Database) -> dict[str, Record]:
    return {record["document_id"]: record for record in fetch(db, statement("documents/stored")).records()}


def document_named(documents: Iterable[Record], name: str, which: str = "loaded") -> Record:
    """By its id or the start of it, its path, or its file's name."""
    documents, path = list(documents), str(Path(name).resolve())
    fits = [each for each in documents if each["path"] in (name, path)] or [
        each
        for each in documents
        if PurePath(each["path"]).name == name
        or (len(name) >= _SHORTEST_ID and each["document_id"].startswith(name.lower()))
    ]
    fits = [each for each in fits if not each.get("overwritten_by")] or fits
    if not fits:
        raise RatecheckError(f"no {which} document has the id or the name {name!r}")
    if len(fits) > 1:
        some = "; ".join(f"{each['document_id']} ({each['path']})" for each in fits[:_MOST_NAMED])
        raise RatecheckError(f"{name!r} fits {len(fits)} documents. Give one's id: {some}")
    return fits[0]


def missing_parameters(db: Database, document_ids: Collection[str]) -> list[Record]:
    return fetch(db, statement("documents/missing_parameters", document_ids=document_ids)).records()


def largest_loss_first(db: Database) -> list[str]:
    """The documents that were partly read, by the figures that each lost in all."""
    return [document_id for (document_id,) in fetch(db, statement("documents/largest_loss_first")).rows]


def passed_over(db: Database) -> dict[str, str]:
    """The picture pages that were only glanced at, by document."""
    return dict(fetch(db, statement("documents/passed_over")).rows)


def verdict_counts(db: Database) -> dict[str, Counter[str]]:
    """By document."""
    counts: dict[str, Counter[str]] = {}
    for document_id, verdict, count in fetch(db, statement("documents/verdict_counts")).rows:
        counts.setdefault(document_id, Counter())[verdict] = count
    return counts


def open_findings(db: Database, document_ids: Collection[str]) -> Counter[str]:
    """By severity. One that a filing's PDF and its workbook both show counts once."""
    return Counter(dict(fetch(db, statement("findings/open_counts", document_ids=document_ids)).rows))


def open_errors(db: Database) -> list[Record]:
    return fetch(db, statement("findings/open_errors")).records()
