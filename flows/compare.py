"""Hold a run's documents against the others of their distributors, their peers and the OEB's feed.

Each group of documents is a scope. A run forgets the scopes that it touches and works them out afresh from what is
stored, so the result is that of loading everything at once.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from functools import lru_cache, partial
from pathlib import Path

from ..expectations import Runner, comparison_findings, shape_findings
from ..model.comparison import Comparison, SecondReader
from ..model.history import Document, Evidence, Identity
from ..transforms.docket import Dockets
from ..transforms.history.cross_checks import CrossChecks
from ..transforms.history.feed import check_feed
from ..transforms.history.identity import identify, placed
from ..transforms.history.overwritten import overwritten
from ..transforms.history.peers import COMPARED, check_peers
from ..transforms.history.rate_years import approved_tariffs, history_of
from ..transforms.history.schedules import Schedule, schedules_of
from ..transforms.history.unknown_values import check_unknown_values
from ..transforms.history.versions import merged_tariffs, printings
from ..warehouse import history as stored
from ..warehouse.batches import comparisons_across, rates_batch
from ..warehouse.connection import Database
from ..warehouse.decisions import arrivals
from ..warehouse.load import forget_scopes, insert_records
from ..warehouse.store.archive import archived
from ..warehouse.tariffs import documents_as_filed, rates_of, stored_identities

_DOCUMENTS_AT_ONCE = 200
_PDFS_OPEN = 4
_FEED = "feed"
# Where each kind of scope numbers a document's comparisons from. Its own are numbered from 0.
_FAMILY_FROM, _FEED_FROM, _EACH_YEAR = 1_000_000, 2_000_000, 10_000


def compare_filings(db: Database, runner: Runner, changed: Collection[str], years: set[int], warehouse: Path) -> None:
    """`years` are those that the changed documents had before."""
    earlier, before = documents_as_filed(db), stored_identities(db)
    replaced = overwritten(earlier, arrivals(db))
    stored.load_overwritten(db, replaced)
    documents = {key: each._replace(overwritten_by=replaced.get(key)) for key, each in earlier.items()}
    changed = {*changed, *(key for key in documents if documents[key] != earlier[key])}
    identities = identify(list(documents.values()))
    moved = {*changed, *(key for key in identities if identities[key] != before.get(key))}
    families = {known[key].family for key in moved for known in (before, identities) if key in known}
    touched = {key: identity for key, identity in identities.items() if identity.family in families}
    years = years | stored.rate_years(db, touched)
    forget_scopes(db, [_FEED, *map(_family_scope, families)])
    stored.load_identities(db, list(touched.values()), before.keys() - identities.keys())
    for batch in _whole_families(touched):
        _compare_families(db, runner, documents, batch, warehouse)

    peers = {f"peers {year}": year for year in years | stored.rate_years(db, touched)}
    forget_scopes(db, peers)
    for scope, year in peers.items():
        found = [
            *check_peers(stored.peer_rates(db, year, COMPARED)),
            *check_unknown_values(stored.unknown_values(db, year)),
        ]
        stored.load_comparisons(db, {scope: found}, year * _EACH_YEAR)
    stored.load_comparisons(db, {_FEED: _against_feed(db, documents, identities)}, _FEED_FROM)
    insert_records(db, "finding", comparison_findings(runner, comparisons_across(db, [_FEED, *peers])))


def _family_scope(family: str) -> str:
    return f"family {family}"


def _whole_families(identities: Mapping[str, Identity]) -> Iterator[dict[str, Identity]]:
    members: dict[str, dict[str, Identity]] = defaultdict(dict)
    for key, identity in identities.items():
        members[identity.family][key] = identity
    batch: dict[str, Identity] = {}
    for family in members.values():
        batch |= family
        if len(batch) >= _DOCUMENTS_AT_ONCE:
            yield batch
            batch = {}
    if batch:
        yield batch


def _compare_families(
    db: Database, runner: Runner, documents: dict[str, Document], identities: dict[str, Identity], warehouse: Path
) -> None:
    families = {_family_scope(identity.family): identity.family for identity in identities.values()}
    by_scope: dict[str, list[Schedule]] = {scope: [] for scope in families}
    for schedule in schedules_of(rates_of(db, identities), documents, identities):
        by_scope[_family_scope(schedule.identity.family)].append(schedule)
    evidence = stored.evidence_in(db, documents, identities)
    evidence.second_reader = lru_cache(_PDFS_OPEN)(partial(_second_reader, db, warehouse))
    dockets = Dockets(identities)
    dockets.add(stored.results_in(db, identities), stored.quotations_in(db, identities))
    histories = {scope: history_of(own, evidence, dockets.check_decisions) for scope, own in by_scope.items()}
    for scope, history in histories.items():
        history.comparisons += dockets.quoted(families[scope], evidence, history.replaced)
    stored.load_histories(
        db,
        {old: new for history in histories.values() for old, new in history.replaced.items()}
        | {key: new for key in identities if (new := documents[key].overwritten_by)},
        (printing for history in histories.values() for printing in history.class_printings()),
        (implied for history in histories.values() for implied in history.adjustments),
        (conflict for history in histories.values() for conflict in history.conflicts),
    )
    stored.load_comparisons(db, {scope: history.comparisons for scope, history in histories.items()}, _FAMILY_FROM)
    # The shape of a rate is judged here, because one that another filing shows to be wrong needs no note on its size.
    shapes = [
        found | {"scope": _family_scope(identities[found["document_id"]].family)}
        for found in shape_findings(runner, rates_batch(db, identities))
    ]
    insert_records(db, "finding", comparison_findings(runner, comparisons_across(db, by_scope)) + shapes)


def _second_reader(db: Database, warehouse: Path, document_id: str) -> SecondReader:
    from ..extract.readers.pdf.second import SecondReading

    try:
        return SecondReading(archived(warehouse, stored.sha256_of(db, document_id)).read_bytes()).differs
    except OSError:
        return lambda figures: "its archived copy is missing, so it could not be read again"


def _against_feed(
    db: Database, documents: dict[str, Document], identities: dict[str, Identity]
) -> list[tuple[str, Comparison]]:
    """Its cost goes with the size of the feed, since only the tariffs of its years are fetched."""
    rows = [row for row in stored.feed_rows(db) if not documents[row.document_id].overwritten_by]
    if not rows:
        return []
    places = placed({row.name for row in rows}, documents.values(), identities)
    families = {family for family, _ in places.values()}
    filed = [key for key, identity in identities.items() if identity.family in families]
    rates = stored.approved_rates(db, filed, {row.year - back for row in rows for back in (0, 1)})
    approved = approved_tariffs(merged_tariffs(printings(schedules_of(rates, documents, identities))))
    book = CrossChecks(Evidence(documents))
    for row in rows:
        check_feed(book, row, approved[places[row.name][1]])
    return book.comparisons
