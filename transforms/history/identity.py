"""Which distributor and which filing each document belongs to. It depends on the set of documents, not their order."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from difflib import SequenceMatcher
from itertools import combinations

from ...model.history import Document, Identity
from ..normalise.distributors import listed, name_and_zone, name_key, territory_of

_MISSPELT = 0.9
"""How alike two names in one docket must be. One wrong letter in "Kingston Hydro" gives 0.93."""


def identify(documents: Sequence[Document]) -> dict[str, Identity]:
    names = _canonical_names(documents)
    by_licence: dict[str | None, set[str]] = defaultdict(set)
    by_docket: dict[str | None, set[str]] = defaultdict(set)
    for distributor in listed().values():
        by_licence[distributor.licence].add(distributor.name)
    for document in documents:
        if document.ldc:
            by_licence[document.licence].add(names[_key(document.ldc)])
            by_docket[document.docket].add(names[_key(document.ldc)])

    def name_of(document: Document) -> str | None:
        if document.ldc:
            return names[_key(document.ldc)]
        holders = (by_licence[document.licence] if document.licence else None) or set()
        filers = by_docket[document.docket] if document.docket else set()
        return next((min(fits) for fits in (holders, filers) if len(fits) == 1), None)

    return {document.document_id: _identity(document, name_of(document)) for document in documents}


def _identity(document: Document, ldc: str | None) -> Identity:
    filing_id = document.document_id
    if document.docket:
        filing_id = hashlib.sha256(f"{document.docket}|{ldc and name_key(ldc)}".encode()).hexdigest()[:16]
    entry = listed().get(name_key(ldc)) if ldc else None
    successor, zone = (entry.successor, entry.zone) if entry else (None, None)
    zone = name_and_zone(document.ldc or "")[1] or zone
    return Identity(document.document_id, ldc, filing_id, successor, zone, successor or ldc or filing_id)


def placed(
    names: Iterable[str], documents: Iterable[Document], identities: dict[str, Identity]
) -> dict[str, tuple[str, str]]:
    """The family and the territory of names that are not a document's own, such as those in the OEB's feed."""
    known = {_key(document.ldc): identities[document.document_id].ldc for document in documents if document.ldc}
    places = {}
    for name in names:
        entry = listed().get(name_key(name))
        ldc = known.get(_key(name)) or (entry.name if entry else name_and_zone(name)[0])
        identity = _identity(Document("", "", name, None, None, None, None), ldc)
        places[name] = identity.family, territory_of(identity.family, identity.zone)
    return places


def _key(name: str) -> str:
    entry = listed().get(name_key(name))
    return name_key(entry.name if entry else name)


def _canonical_names(documents: Sequence[Document]) -> dict[str, str]:
    """By key. Names are one distributor's if they share a licence, or share a docket and are nearly the same."""
    filed: dict[str, list[Document]] = defaultdict(list)
    licences: dict[str, set[str]] = defaultdict(set)
    dockets: dict[str, set[str]] = defaultdict(set)
    for entry in listed().values():
        if entry.licence:
            licences[entry.licence].add(name_key(entry.name))
    for document in documents:
        if document.ldc:
            filed[key := _key(document.ldc)].append(document)
            for shared, number in ((licences, document.licence), (dockets, document.docket)):
                if number:
                    shared[number].add(key)
    links = [sorted(keys) for keys in licences.values() if len(keys) > 1 and not _side_by_side(keys, filed)]
    links += [list(pair) for keys in dockets.values() for pair in combinations(sorted(keys), 2) if _alike(*pair)]
    groups = {key: frozenset([key]) for key in filed.keys() | listed().keys()}
    for link in sorted(links):
        joined = frozenset(key for member in link for key in groups[member])
        if len(joined & listed().keys()) < 2:
            groups |= dict.fromkeys(joined, joined)
    names = {group: _best_name(group, filed) for group in {groups[key] for key in filed}}
    return {key: names[groups[key]] for key in filed}


def _side_by_side(keys: Iterable[str], filed: dict[str, list[Document]]) -> bool:
    """Names that file for one date in different dockets are different distributors, whatever licence they quote."""
    cases: dict[date, set[tuple[str, str]]] = defaultdict(set)
    for key in keys:
        for document in filed.get(key, ()):
            if document.effective_on and document.docket:
                cases[document.effective_on].add((key, document.docket))
    return any(all(len(set(part)) > 1 for part in zip(*pairs, strict=True)) for pairs in cases.values())


def _alike(one: str, other: str) -> bool:
    if [*filter(str.isdigit, one)] != [*filter(str.isdigit, other)]:
        return False
    shorter, longer = sorted((one, other), key=len)
    return f" {shorter} " in f" {longer} " or SequenceMatcher(None, one, other).ratio() >= _MISSPELT


def _best_name(group: frozenset[str], filed: dict[str, list[Document]]) -> str:
    """The listed name, or else the fullest spelling of the name that it last went by."""
    if known := group & listed().keys():
        return listed()[min(known)].name

    def last_used(key: str) -> tuple[date, int, int, str]:
        return max(document.effective_on or date.min for document in filed[key]), len(filed[key]), len(key), key

    spellings = Counter(name_and_zone(document.ldc or "")[0] for document in filed[max(group, key=last_used)])
    return max(spellings, key=lambda name: (not name.isupper(), "(" not in name, len(name), spellings[name], name))
