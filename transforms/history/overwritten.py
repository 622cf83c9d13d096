"""What replaces a file at the same path supersedes it."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import timedelta

from ...model.history import Arrival, Document
from ..normalise.distributors import name_key

_ANOTHER_YEAR = timedelta(days=180)


def overwritten(documents: Mapping[str, Document], arrivals: Iterable[Arrival]) -> dict[str, str]:
    """The document that replaces each. One that has turned up again since, anywhere, stands."""
    turns: dict[str, dict[str, int]] = defaultdict(dict)
    for document in documents.values():
        turns[document.path][document.document_id] = 0  # An earlier release kept no order.
    latest: dict[str, int] = defaultdict(int)
    for path, document_id, turn in sorted(arrivals, key=lambda each: each.turn):
        if document_id in documents:
            turns[path][document_id] = latest[document_id] = turn
    found: dict[str, tuple[int, str]] = {}
    for own in (own for own in turns.values() if len(own) > 1):
        for old, new in ((old, new) for old in own for new in own if own[new] > own[old]):
            # A copy of the old one that is made along with the change does not keep it standing.
            is_last_word = own[new] >= latest[old] and not (own[new] == latest[old] and _swapped(turns, old, new))
            if is_last_word and _may_replace(documents[new], documents[old]):
                found[old] = max(found.get(old, (0, "")), (own[new], new))
    return {old: new for old, (_, new) in found.items()}


def _swapped(turns: Mapping[str, Mapping[str, int]], one: str, other: str) -> bool:
    """Two files that have only changed names."""
    return any(own.get(one, -1) > own.get(other, own.get(one, 0)) for own in turns.values())


def _may_replace(new: Document, old: Document) -> bool:
    """A name such as tariff.pdf is also used again for another distributor or year, or for something else."""
    if old.status == "failed" or new.status == "failed" or (new.status == "no_rates" and old.status != "no_rates"):
        return old.status == "failed"
    if new.effective_on and old.effective_on and abs(new.effective_on - old.effective_on) >= _ANOTHER_YEAR:
        return bool(new.docket) and new.docket == old.docket and new.dated == old.dated
    is_anothers = new.ldc and old.ldc and name_key(new.ldc) != name_key(old.ldc)
    return not is_anothers or (bool(new.docket) and new.docket == old.docket)
