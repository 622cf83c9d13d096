"""A finding, as a row of the warehouse."""

import hashlib
from collections.abc import Mapping
from typing import Any

Finding = dict[str, Any]

_FROM_THE_ROW = ("document_id", "rate_class", "class_key", "source", "place")
_OPTIONAL = ("comparison", "filed", "expected", "filed_text", "expected_text", "likely_cause", "effect", "proof")


def finding(row: Mapping[str, Any], cause: str, **columns: Any) -> Finding:
    """`cause` says what is wrong and not where on the page, so the id survives a rerun and a better reader."""
    digest = hashlib.sha256(f"{row['document_id']}|{cause}".encode()).hexdigest()
    found = dict.fromkeys(_OPTIONAL) | {name: row[name] for name in _FROM_THE_ROW} | columns
    found["scope"] = row.get("scope")
    decimals = {name: f"{found[name]:f}" for name in ("filed", "expected", "effect") if found[name] is not None}
    return found | decimals | {"finding_id": digest[:12], "cause": cause}
