"""Hold a run's documents against the others of their distributors."""

from collections.abc import Collection, Sequence

from ..transforms.history.identity import identify
from ..transforms.history.schedules import Schedule, schedules_of
from ..transforms.history.versions import printings, supersede
from ..warehouse.connection import Database
from ..warehouse.history import documents_as_filed, load_standing, rates_of, stored_identities
from ..warehouse.query import Record


def compare_filings(db: Database, changed: Collection[str]) -> None:
    documents, before = documents_as_filed(db), stored_identities(db)
    identities = identify(list(documents.values()))
    moved = {*changed, *(key for key in identities if identities[key] != before.get(key))}
    families = {known[key].family for key in moved for known in (before, identities) if key in known}
    touched = {key: identity for key, identity in identities.items() if identity.family in families}
    schedules = schedules_of(rates_of(db, touched), documents, identities)
    replaced = supersede(schedules)
    load_standing(db, touched.values(), replaced, _class_printings(schedules))


def _class_printings(schedules: Sequence[Schedule]) -> list[Record]:
    chosen = {copies[0] for copies in printings(schedules)}
    return [
        {
            "document_id": schedule.document.document_id,
            "tariff": schedule.kind,
            "rate_zone": schedule.rate_zone,
            "effective_on": schedule.effective_on,
            "rate_class": name,
            "territory": schedule.territory,
            "superseded": name in schedule.superseded,
            "chosen": (schedule, name) in chosen,
        }
        for schedule in schedules
        for name in schedule.classes
    ]
