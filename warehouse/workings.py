"""A finding with its working, followed back through the figures that it rests on."""

import json

from ..model.comparison import Working
from ..model.errors import RatecheckError
from .connection import Database
from .query import Record, fetch


def finding_by_id(db: Database, prefix: str) -> Record:
    """The start of an id will do, if no other id has it."""
    query = """
        SELECT f.*, s.comparison, c.title, c.description FROM findings AS f
        JOIN stored.finding AS s USING (finding_id) LEFT JOIN checks AS c ON c.check_id = f.check_id
        WHERE starts_with(finding_id, ?) LIMIT 2
    """
    found = fetch(db, query, [prefix.lower()]).records()
    if len(found) != 1:
        problem = "more than one finding's id begins with" if found else "no finding has the id"
        raise RatecheckError(f"{problem} {prefix!r}. `ratecheck findings` lists them")
    return found[0]


def working_of(db: Database, finding: Record) -> Working | None:
    """Each filed input that was itself recomputed gains that working, and its verdict, the first time it appears."""
    query = """
        SELECT position, source, printed, verdict, working, cause FROM stored.comparison
        WHERE document_id = ? AND working IS NOT NULL ORDER BY position
    """
    comparisons = fetch(db, query, [finding["document_id"]]).records()
    own = next((each for each in comparisons if each["position"] == finding["comparison"]), None)
    if own is None:
        return None
    derived: dict[tuple[str, str], Record] = {}
    for comparison in comparisons:
        derived.setdefault((comparison["source"], comparison["printed"]), comparison)
    derived.pop((own["source"], own["printed"]), None)
    return _extended(json.loads(own["working"]), derived)


def _extended(node: Working, derived: dict[tuple[str, str], Record]) -> Working:
    if earlier := derived.pop((node.get("source"), node.get("filed", node["value"])), None):
        working = json.loads(earlier["working"])
        node = node | {
            "verdict": earlier["verdict"],
            "formula": working.get("formula"),
            "inputs": working.get("inputs", []),
        }
    return node | {"inputs": [_extended(part, derived) for part in node.get("inputs", ())]}
