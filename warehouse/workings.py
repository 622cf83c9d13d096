"""A finding with its working, followed back through the figures that it rests on."""

import json
from difflib import SequenceMatcher

from ..model.comparison import Working
from .connection import Database
from .findings import one_finding
from .query import Record, fetch, statement

Derived = dict[tuple[str, str], list[Record]]
"""Comparisons, by the source and the text of their figure."""


def finding_in_full(db: Database, prefix: str) -> Record:
    """A row of `findings`, with its check's title and description and the position of its comparison."""
    finding = one_finding(db, prefix)
    return finding | fetch(db, statement("findings/check_of", finding_id=finding["finding_id"])).records()[0]


def working_of(db: Database, finding: Record) -> Working | None:
    """Each filed input that was itself recomputed gains that working, and its verdict, the first time it appears."""
    comparisons = fetch(db, statement("findings/workings", document_id=finding["document_id"])).records()
    own = next((each for each in comparisons if each["position"] == finding["comparison"]), None)
    if own is None:
        return None
    derived: Derived = {}
    for comparison in comparisons:
        derived.setdefault((comparison["source"], comparison["printed"]), []).append(comparison)
    derived.pop((own["source"], own["printed"]), None)
    return _extended(json.loads(own["working"]), derived)


def _extended(node: Working, derived: Derived) -> Working:
    """One line of text may print the same figure for both sides of a bill, which only their names tell apart."""
    if alike := derived.pop((node.get("source", ""), node.get("filed", node["value"])), None):
        earlier = max(alike, key=lambda each: SequenceMatcher(None, each["item"], node.get("name") or "").ratio())
        working = json.loads(earlier["working"])
        node = node | {
            "verdict": earlier["verdict"],
            "formula": working.get("formula"),
            "inputs": working.get("inputs", []),
        }
    return node | {"inputs": [_extended(part, derived) for part in node.get("inputs", ())]}
