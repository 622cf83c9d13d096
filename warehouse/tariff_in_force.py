"""The stored tariff that a bill is priced from."""

from collections.abc import Collection
from datetime import date

from .connection import Database
from .literals import literal
from .query import Record, fetch

_SCHEDULES = """
SELECT DISTINCT ldc, territory, tariff, coalesce(implemented_on, effective_on) AS starts_on
FROM rates WHERE chosen AND ldc IS NOT NULL AND territory IS NOT NULL ORDER BY ALL
"""
_APPROVED = "SELECT * FROM rates_on({day}) WHERE territory = {territory}"
_PROPOSED = """
SELECT * FROM (
    SELECT *, {day} >= coalesce(implemented_on, effective_on) + INTERVAL 1 YEAR AS outdated FROM rates
    WHERE territory = {territory} AND chosen AND tariff = 'proposed' AND coalesce(implemented_on, effective_on) <= {day}
    QUALIFY rank() OVER (ORDER BY coalesce(implemented_on, effective_on) DESC) = 1
) WHERE ends_on IS NULL OR ends_on >= {day}
"""
_LINES = """
SELECT
    r.rate_class, r.description, r.charge_key, r.unit, r.rate, r.terms, r.applies_to, r.per_30_days, r.doubt,
    r.source, d.path, r.docket, coalesce(r.implemented_on, r.effective_on) AS starts_on, r.outdated,
    r.document_id, r.class_key,
    (
        SELECT min(c.message) FROM comparisons AS c
        WHERE c.document_id = r.document_id AND c.source = r.source AND c.verdict = 'differs' AND c.filed = r.rate
    ) AS disputed
FROM ({}) AS r JOIN documents AS d USING (document_id)
ORDER BY r.position
"""


def schedules(db: Database) -> list[Record]:
    """Which distributors and territories have which tariffs, from which days."""
    return fetch(db, _SCHEDULES).records()


def unread_parts(db: Database, document_ids: Collection[str]) -> list[Record]:
    """The largest of each document first."""
    listed = ", ".join(map(literal, document_ids)) or "NULL"
    return fetch(db, f"FROM unread_parts WHERE document_id IN ({listed}) ORDER BY path, position").records()


def tariff_lines(db: Database, territory: str, day: date, proposed: bool) -> list[Record]:
    tariff = (_PROPOSED if proposed else _APPROVED).format(territory=literal(territory), day=f"DATE '{day}'")
    return fetch(db, _LINES.format(tariff)).records()
