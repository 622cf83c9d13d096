"""What the reports show."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection
from decimal import Decimal
from typing import NamedTuple

from .connection import Database
from .documents import largest_loss_first
from .findings import list_findings
from .query import Record, fetch, statement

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
    checks: dict[str, list[Record]]
    """By document, the checks that it met."""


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

    coverage: Counter[tuple[str, str]]
    """How many comparisons it has, by check and verdict."""
    comparisons: list[Compared]
    """Without those that agree, unless it was wanted in full."""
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
    rider_accounts: list[Record]
    corrections: list[Record]


def overview(db: Database) -> Overview:
    documents = fetch(db, statement("report/documents"))
    verdicts: dict[str, Counter[str]] = defaultdict(Counter)
    digests: dict[str, int] = defaultdict(int)
    for document_id, verdict, count, digest in fetch(db, statement("report/verdicts")).rows:
        verdicts[document_id][verdict] = count
        digests[document_id] += digest
    checks: dict[str, list[Record]] = defaultdict(list)
    for record in fetch(db, statement("report/checks_run")).records():
        checks[record["document_id"]].append(record)
    return Overview(documents.records(), list_findings(db).records(), verdicts, digests, largest_loss_first(db), checks)


def check_kinds(db: Database) -> dict[str, Record]:
    return {check["check_id"]: check for check in fetch(db, statement("report/checks")).records()}


def details(db: Database, document_ids: Collection[str], in_full: Collection[str]) -> dict[str, Details]:
    found = {
        document_id: Details(Counter(), [], _worked(db, document_id), [], [], [], [], [], [], [], [])
        for document_id in document_ids
    }
    counts = fetch(db, statement("report/coverage", document_ids=document_ids))
    for document_id, check_id, verdict, count in counts.rows:
        found[document_id].coverage[check_id, verdict] = count
    for row in fetch(db, statement("report/comparisons", document_ids=document_ids, in_full=in_full)).rows:
        found[row[0]].comparisons.append(Compared(*row))
    queries = {
        "findings": "report/findings",
        "rates": "report/rates",
        "bill_lines": "report/bill_lines",
        "tables": "report/tables",
        "rider_accounts": "report/rider_accounts",
        "corrections": "report/corrections",
        "unread": "documents/unread_parts",
    }
    for name, query in queries.items():
        for record in fetch(db, statement(query, document_ids=document_ids)).records():
            getattr(found[record["document_id"]], name).append(record)
    for document in found.values():
        document.cited.extend(_cited(db, document.worked))
    return found


def _worked(db: Database, document_id: str) -> list[Record]:
    """Asked of several documents at once, DuckDB would unpack every working in the warehouse."""
    return fetch(db, statement("report/worked", document_id=document_id)).records()


def _cited(db: Database, worked: list[Record]) -> list[Record]:
    cited = {document_id for each in worked for document_id in _CITATION.findall(each["working"] or "")}
    return fetch(db, statement("report/cited_rates", document_ids=cited)).records() if cited else []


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
    return [
        DatedRate(*row) for row in fetch(db, statement("report/distribution_rates", document_ids=document_ids)).rows
    ]
