"""Read and write what is known of documents from one another."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import count

import polars as pl

from ..model.comparison import Comparison
from ..model.docket import Quotation, Result
from ..model.figure import MOST_PLACES, round_half_up
from ..model.history import (
    Arrival,
    ClassPrinting,
    Conflict,
    Document,
    Evidence,
    FeedRow,
    Flag,
    Identity,
    Implied,
    Rate,
    Sample,
    Unconfirmed,
)
from .connection import Database
from .decisions import arrivals
from .frames import frame_of
from .load import forget, insert, insert_records
from .query import fetch, fetch_frame, statement
from .records import comparison_columns


def approved_rates(db: Database, document_ids: Collection[str], years: Collection[int]) -> list[Rate]:
    """One copy of each."""
    chosen = statement("history/chosen_charges")
    query = statement("history/approved_rates", chosen_charges=chosen, document_ids=document_ids, years=years)
    return [Rate(*row) for row in fetch(db, query).rows]


def evidence_in(db: Database, documents: dict[str, Document], document_ids: Collection[str]) -> Evidence:
    def rows(name: str) -> list[tuple]:
        return fetch(db, statement(name, document_ids=document_ids)).rows

    flags: dict[str, list[Flag]] = defaultdict(list)
    for row in rows("history/flags"):
        flags[row[0]].append(Flag(*row))
    derived, bills = rows("history/derived_rates"), rows("history/sample_customers")
    samples = {row[:2]: Sample(*row[2:]) for row in bills}
    return Evidence(documents, flags, frozenset(derived), samples, confirmed=frozenset(rows("history/confirmed")))


def results_in(db: Database, document_ids: Collection[str]) -> list[Result]:
    return [Result(*row) for row in fetch(db, statement("history/results", document_ids=document_ids)).rows]


def quotations_in(db: Database, document_ids: Collection[str]) -> list[Quotation]:
    return [Quotation(*row) for row in fetch(db, statement("history/quotations", document_ids=document_ids)).rows]


def sha256_of(db: Database, document_id: str) -> str:
    return fetch(db, statement("documents/sha256", document_id=document_id)).rows[0][0]


def rate_years(db: Database, document_ids: Collection[str]) -> set[int]:
    return {year for (year,) in fetch(db, statement("history/rate_years", document_ids=document_ids)).rows}


def peer_rates(db: Database, year: int, charge_keys: Collection[str]) -> pl.DataFrame:
    """Approved rates come first, so that of an order and its application it is the order that gets a note."""
    chosen = statement("history/chosen_charges")
    query = statement("history/peer_rates", chosen_charges=chosen, year=year, charge_keys=charge_keys)
    return fetch_frame(db, query)


def feed_rows(db: Database) -> list[FeedRow]:
    rows = []
    for document_id, name, rate_class, tags, values, lines in fetch(db, statement("history/feed_rows")).rows:
        figures = dict(zip(tags, zip(values, lines, strict=True), strict=True))
        rows.append(FeedRow(document_id, name, rate_class, int(figures["YEAR"][0]), figures))
    return rows


def unknown_values(db: Database, year: int) -> list[Unconfirmed]:
    return [Unconfirmed(*row) for row in fetch(db, statement("history/unknown_values", year=year)).rows]


def load_arrivals(db: Database, arrived: Mapping[str, str]) -> None:
    """`arrived` has the document that is new at each path."""
    turn = 1 + max((each.turn for each in arrivals(db)), default=0)
    insert_records(db, "arrival", [Arrival(path, key, turn)._asdict() for path, key in arrived.items()])


def load_overwritten(db: Database, overwritten: Mapping[str, str]) -> None:
    db.execute("DELETE FROM stored.overwritten")
    insert_records(db, "overwritten", [{"document_id": old, "overwritten_by": new} for old, new in overwritten.items()])


def load_identities(db: Database, identities: Sequence[Identity], gone: Collection[str]) -> None:
    """Replace these documents' identities, and forget what was worked out from the old ones."""
    for table in ("identity", "replacement", "class_printing", "adjustment", "conflict"):
        forget(db, table, [*gone, *(identity.document_id for identity in identities)])
    insert_records(db, "identity", [identity._asdict() for identity in identities])


def load_histories(
    db: Database,
    replaced: Mapping[str, str],
    printings: Iterable[ClassPrinting],
    adjustments: Iterable[Implied],
    conflicts: Iterable[Conflict],
) -> None:
    """`replaced` gives the document that supersedes each one that is superseded."""
    insert_records(db, "replacement", [{"document_id": old, "superseded_by": new} for old, new in replaced.items()])
    insert_records(db, "class_printing", [printing._asdict() for printing in printings])
    records = [{name: _stored(value) for name, value in implied._asdict().items()} for implied in adjustments]
    insert_records(db, "adjustment", records)
    insert_records(db, "conflict", [each._asdict() for each in conflicts])


def load_comparisons(db: Database, by_scope: dict[str, Iterable[tuple[str, Comparison]]], first: int) -> None:
    """`first` is the position of a document's first comparison in a scope, clear of those in any other."""
    rows = [(scope, *each) for scope, comparisons in by_scope.items() for each in comparisons]
    if not rows:
        return
    scopes, document_ids, comparisons = map(list, zip(*rows, strict=True))
    counters: dict[object, Iterator[int]] = defaultdict(lambda: count(first))
    positions = [next(counters[each]) for each in zip(scopes, document_ids, strict=True)]
    own = {"scope": scopes, "document_id": document_ids, "position": positions}
    insert(db, "comparison", frame_of(comparison_columns(comparisons) | own))


def _stored(value: object) -> object:
    return f"{round_half_up(value, MOST_PLACES):f}" if isinstance(value, Decimal) else value
