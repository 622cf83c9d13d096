"""Read and write what is known of documents from one another."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from decimal import Decimal

from ..model.comparison import Comparison
from ..model.figure import MOST_PLACES, round_half_up
from ..model.history import ClassPrinting, Document, Evidence, FeedRow, Flag, Identity, Implied, PeerRate, Rate, Sample
from .batches import OF_DOCUMENTS
from .connection import Database
from .load import forget, insert_records
from .query import fetch
from .records import comparison_record

_MODEL_CHECKS = r"(irm|rtsr|price_cap|wholesale)\..*"
"""The checks that follow a rate model from its inputs to a proposed rate."""
_IN_YEARS = "year(effective_on) IN (SELECT unnest(?::INTEGER[]))"
_CHOSEN = """
    stored.charge AS c SEMI JOIN stored.class_printing AS p
    ON p.chosen AND c.preferred AND (p.document_id, p.tariff) = (c.document_id, c.tariff)
    AND p.effective_on = c.effective_on AND p.rate_zone IS NOT DISTINCT FROM c.rate_zone
    AND p.rate_class IS NOT DISTINCT FROM c.rate_class
"""


def approved_rates(db: Database, document_ids: Collection[str], years: Collection[int]) -> list[Rate]:
    """One copy of each."""
    query = f"""
        SELECT {", ".join(Rate._fields)} FROM {_CHOSEN}
        WHERE {OF_DOCUMENTS} AND tariff = 'approved' AND {_IN_YEARS} ORDER BY document_id, position
    """
    return [Rate(*row) for row in fetch(db, query, [list(document_ids), list(years)]).rows]


def evidence_in(db: Database, documents: dict[str, Document], document_ids: Collection[str]) -> Evidence:
    def rows(query: str) -> list[tuple]:
        return fetch(db, query, [list(document_ids)]).rows

    within = f"FROM stored.comparison WHERE {OF_DOCUMENTS} AND scope IS NULL AND NOT replaced"
    flags: dict[str, list[Flag]] = defaultdict(list)
    for row in rows(f"SELECT {', '.join(Flag._fields)} {within} AND verdict = 'differs' ORDER BY follows, position"):
        flags[row[0]].append(Flag(*row))
    derived = rows(f"""
        SELECT DISTINCT document_id, rate_class, filed {within}
        AND verdict NOT IN ('doubtful', 'not_checked') AND regexp_full_match(check_id, '{_MODEL_CHECKS}')
    """)
    bills = rows(f"""
        SELECT document_id, rate_class, kwh, kw, loss_factor FROM stored.bill
        WHERE {OF_DOCUMENTS} AND preferred AND NOT replaced ORDER BY bill DESC, side
    """)
    return Evidence(documents, flags, frozenset(derived), {row[:2]: Sample(*row[2:]) for row in bills})


def sha256_of(db: Database, document_id: str) -> str:
    return fetch(db, "SELECT sha256 FROM stored.document WHERE document_id = ?", [document_id]).rows[0][0]


def rate_years(db: Database, document_ids: Collection[str]) -> set[int]:
    query = f"SELECT DISTINCT year(effective_on) FROM stored.class_printing WHERE {OF_DOCUMENTS}"
    return {year for (year,) in fetch(db, query, [list(document_ids)]).rows if year}


def peer_rates(db: Database, year: int, charge_keys: Collection[str]) -> list[PeerRate]:
    """Approved rates come first, so that of an order and its application it is the order that gets a note."""
    query = f"""
        WITH rate AS (
            SELECT c.*, bool_or(unit IN ('$/kW', '$/kVA')) OVER (
                PARTITION BY document_id, tariff, rate_zone, effective_on, rate_class
            ) AS by_demand
            FROM {_CHOSEN}
            WHERE year(effective_on) = ? AND tariff <> 'current' AND charge_key IN (SELECT unnest(?::VARCHAR[]))
            AND applies_to = 'all' AND doubt IS NULL AND rate > 0 AND class_key IS NOT NULL AND unit IS NOT NULL
        ),
        found AS (
            SELECT family, class_key, filed FROM stored.finding JOIN stored.identity USING (document_id)
            WHERE filed > 0 AND check_id <> 'history.peers' AND check_id NOT LIKE 'own.%'
        )
        SELECT
            document_id, family, tariff, effective_on, rate_class, class_key, by_demand, description, charge_key, unit,
            rate, places, place,
            EXISTS (
                FROM found WHERE found.family = i.family AND found.class_key = rate.class_key
                AND found.filed::DOUBLE / rate.rate::DOUBLE BETWEEN 0.8 AND 1.25
            )
        FROM rate JOIN stored.identity AS i USING (document_id) ORDER BY tariff, document_id, position
    """
    return [PeerRate(*row) for row in fetch(db, query, [year, list(charge_keys)]).rows]


def feed_rows(db: Database) -> list[FeedRow]:
    query = """
        SELECT
            document_id, row_label, rate_class, list(column_name ORDER BY column_name),
            list(value ORDER BY column_name),
            list(regexp_extract(source, 'line (\\d+)', 1)::INTEGER ORDER BY column_name)
        FROM stored.worksheet_figure WHERE kind = 'bill_feed'
        GROUP BY document_id, worksheet, row_label, rate_class ORDER BY document_id, worksheet
    """
    rows = []
    for document_id, name, rate_class, tags, values, lines in fetch(db, query).rows:
        figures = dict(zip(tags, zip(values, lines, strict=True), strict=True))
        rows.append(FeedRow(document_id, name, rate_class, int(figures["YEAR"][0]), figures))
    return rows


def load_identities(db: Database, identities: Sequence[Identity]) -> None:
    """Replace these documents' identities, and forget what was worked out from the old ones."""
    for table in ("identity", "replacement", "class_printing", "adjustment"):
        forget(db, table, [identity.document_id for identity in identities])
    insert_records(db, "identity", [identity._asdict() for identity in identities])


def load_histories(
    db: Database, replaced: Mapping[str, str], printings: Iterable[ClassPrinting], adjustments: Iterable[Implied]
) -> None:
    """`replaced` gives the document that supersedes each one that is superseded."""
    insert_records(db, "replacement", [{"document_id": old, "superseded_by": new} for old, new in replaced.items()])
    insert_records(db, "class_printing", [printing._asdict() for printing in printings])
    records = [{name: _stored(value) for name, value in implied._asdict().items()} for implied in adjustments]
    insert_records(db, "adjustment", records)


def load_comparisons(db: Database, by_scope: dict[str, Iterable[tuple[str, Comparison]]], first: int) -> None:
    """`first` is the position of a document's first comparison in a scope, clear of those in any other."""
    records = []
    for scope, comparisons in by_scope.items():
        made: Counter[str] = Counter()
        for document_id, comparison in comparisons:
            record = comparison_record(comparison, first + made[document_id])
            records.append(record | {"document_id": document_id, "scope": scope})
            made[document_id] += 1
    insert_records(db, "comparison", records)


def _stored(value: object) -> object:
    return f"{round_half_up(value, MOST_PLACES):f}" if isinstance(value, Decimal) else value
