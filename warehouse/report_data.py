"""What the reports show. Values are written into the queries, because DuckDB imports pandas to bind one."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from decimal import Decimal
from typing import NamedTuple

from .connection import Database
from .documents import largest_loss_first
from .findings import list_findings
from .query import Record, fetch

_CITATION = re.compile(r'"document_id": ?"(\w+)"')  # in a working: "document_id":"0ab557f4f72b66c5"


class Overview(NamedTuple):
    """Enough of the whole warehouse to write the index, and to tell which filings have changed."""

    documents: list[Record]
    findings: list[Record]
    verdicts: dict[str, Counter[str]]
    digests: dict[str, int]
    """By document, a number that changes with its comparisons, as these do when a neighbouring year arrives."""
    losses: list[str]
    """The documents that were partly read, the largest loss first."""


class Compared(NamedTuple):
    """A comparison. There are thousands to a filing, so its figures stay text and its working is left behind."""

    document_id: str
    check_id: str
    rate_class: str | None
    item: str
    filed: str | None
    recomputed: str | None
    difference: str | None
    filed_text: str | None
    expected_text: str | None
    printed: str | None
    verdict: str
    message: str | None
    source: str
    place: str
    effect: str | None = None
    lacks: str | None = None
    follows: bool = False


class Details(NamedTuple):
    """All else that a page needs of one document."""

    comparisons: list[Compared]
    worked: list[Record]
    """With their working: the comparisons that differ, and those that arrive at a proposed distribution rate."""
    findings: list[Record]
    """The place and the comparison of each."""
    rates: list[Record]
    bill_lines: list[Record]
    cited: list[Record]
    """The rates of the other documents that its findings are compared with."""
    tables: list[Record]
    unread: list[Record]


def overview(db: Database) -> Overview:
    documents = fetch(
        db, "SELECT d.*, s.recipe FROM documents AS d JOIN stored.document AS s USING (document_id) ORDER BY d.path"
    )
    verdicts: dict[str, Counter[str]] = defaultdict(Counter)
    digests: dict[str, int] = defaultdict(int)
    query = "SELECT document_id, verdict, count(*), sum(hash(recomputed, message)) FROM stored.comparison GROUP BY ALL"
    for document_id, verdict, count, digest in fetch(db, query).rows:
        verdicts[document_id][verdict] = count
        digests[document_id] += digest
    return Overview(documents.records(), list_findings(db).records(), verdicts, digests, largest_loss_first(db))


def check_kinds(db: Database) -> dict[str, Record]:
    return {check["check_id"]: check for check in fetch(db, "SELECT * FROM checks").records()}


def details(db: Database, document_ids: Collection[str]) -> dict[str, Details]:
    wanted = _of_documents(document_ids)
    found = {document_id: Details([], _worked(db, document_id), [], [], [], [], [], []) for document_id in document_ids}
    comparisons = f"""
        SELECT
            document_id, check_id, rate_class, item, filed::VARCHAR, recomputed::VARCHAR,
            (filed - recomputed)::VARCHAR, filed_text, expected_text, printed, verdict, message, source, place,
            effect::VARCHAR, lacks, follows
        FROM stored.comparison WHERE {wanted} ORDER BY position
    """
    for row in fetch(db, comparisons).rows:
        found[row[0]].comparisons.append(Compared(*row))
    queries = {
        "findings": f"SELECT document_id, finding_id, comparison, place FROM stored.finding WHERE {wanted}",
        "rates": f"""
            SELECT
                document_id, preferred, tariff, effective_on, rate_zone, rate_class, class_name, description,
                charge_name, unit, per_30_days, rate, places, terms, doubt, source, place, replaced
            FROM stored.charge
            ANTI JOIN (FROM rate_printings WHERE {wanted} AND superseded) USING (document_id, position)
            WHERE {wanted} ORDER BY position
        """,
        "bill_lines": f"""
            SELECT document_id, bill, side, rate_class, kwh, kw, filed_total, b.source, line_key, amount, doubt
            FROM (FROM stored.bill WHERE {wanted} AND preferred AND NOT replaced) AS b
            JOIN (FROM stored.bill_line WHERE {wanted}) USING (document_id, bill, side)
            ORDER BY bill, position
        """,
        "tables": f"FROM filed_tables WHERE {wanted} ORDER BY table_number",
        "unread": f"FROM unread_parts WHERE {wanted} ORDER BY position",
    }
    for name, query in queries.items():
        for record in fetch(db, query).records():
            getattr(found[record["document_id"]], name).append(record)
    for document in found.values():
        document.cited.extend(_cited(db, document.worked))
    return found


def _worked(db: Database, document_id: str) -> list[Record]:
    """Asked of several documents at once, DuckDB would unpack every working in the warehouse."""
    query = f"""
        SELECT
            position, rate_class, item, filed, recomputed, printed, verdict, cause, follows, message, source, place,
            working, CASE WHEN NOT replaced THEN charge_key END AS charge_key
        FROM stored.comparison
        WHERE {_of_documents([document_id])} AND (verdict = 'differs' OR charge_key IS NOT NULL)
        ORDER BY position
    """
    return fetch(db, query).records()


def _cited(db: Database, worked: list[Record]) -> list[Record]:
    cited = {document_id for each in worked for document_id in _CITATION.findall(each["working"] or "")}
    query = f"""
        SELECT document_id, path, sha256, rate, source, place
        FROM stored.charge JOIN stored.document USING (document_id) WHERE {_of_documents(cited)} ORDER BY position
    """
    return fetch(db, query).records() if cited else []


class DatedRate(NamedTuple):
    document_id: str
    tariff: str
    effective_on: str
    rate_zone: str | None
    rate_class: str
    class_id: str | None
    charge_key: str
    unit: str | None
    rate: Decimal
    places: int


def distribution_rates(db: Database, document_ids: Collection[str]) -> list[DatedRate]:
    """The service charges and volumetric rates of every dated tariff, without the alternatives to them."""
    query = f"""
        SELECT
            document_id, tariff, effective_on::VARCHAR, rate_zone, rate_class, class_id, charge_key, unit, rate, places
        FROM rates
        WHERE {_of_documents(document_ids)} AND NOT superseded AND doubt IS NULL AND rate IS NOT NULL
            AND charge_name IN ('service_charge', 'distribution_volumetric')
            AND effective_on IS NOT NULL AND rate_class IS NOT NULL
        ORDER BY effective_on, document_id, position
    """
    return [DatedRate(*row) for row in fetch(db, query).rows]


def _of_documents(document_ids: Iterable[str]) -> str:
    quoted = ", ".join("'" + each.replace("'", "''") + "'" for each in document_ids)
    return f"document_id IN ({quoted})" if quoted else "false"
