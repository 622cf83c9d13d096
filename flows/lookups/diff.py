"""Find two tariffs in the warehouse, and compare them."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ...model.errors import RatecheckError
from ...transforms.history.diff import Choice, Difference, chosen, differences, title
from ...transforms.history.schedules import Schedule, schedules_of
from ...transforms.history.versions import merged_tariffs, printings, supersede
from ...transforms.normalise.distributors import find_distributor
from ...warehouse.connection import Database, reading
from ...warehouse.tariffs import conflicts_in, documents_as_filed, documents_printing, rates_of, stored_identities


class Diff(NamedTuple):
    old: str
    new: str
    """Which tariffs were taken, in words."""
    lines: list[Difference]
    conflicts: list[str]
    """What other files say against the rates of either."""


def diff_tariffs(warehouse: Path, old: str, new: str, ldc: str | None = None, zone: str | None = None) -> Diff:
    with reading(warehouse) as db:
        then, now = (_tariff(db, Choice.parse(text), ldc, zone) for text in (old, new))
        conflicts = [each for tariff in (then, now) for each in _conflicts(db, tariff)]
    return Diff(title(then), title(now), list(differences(then, now)), list(dict.fromkeys(conflicts)))


def _conflicts(db: Database, tariff: Schedule) -> Iterator[str]:
    known = conflicts_in(db, {rate.document_id for rate in tariff.rates()})
    for rate in tariff.rates():
        if words := known.get((rate.document_id, str(rate.source))):
            yield f"{rate.description} for {rate.rate_class or 'all classes'} is {rate.shown}, but {words}."


def _tariff(db: Database, choice: Choice, ldc: str | None, zone: str | None) -> Schedule:
    documents, identities = documents_as_filed(db), stored_identities(db)
    wanted = documents_printing(db, choice.docket)
    if choice.file:
        choice = choice._replace(file=str(Path(choice.file).resolve())) if Path(choice.file).is_file() else choice
        wanted = {key for key in wanted if choice.names(key, documents[key].path)}
        wanted = {key for key in wanted if not documents[key].overwritten_by} or wanted
    if ldc:
        name = find_distributor(ldc, {name for key in documents_printing(db) if (name := identities[key].ldc)})
        wanted = {key for key in wanted if name in (identities[key].ldc, identities[key].successor)}
    elif not (choice.file or choice.docket) and len({identities[key].family for key in wanted}) > 1:
        raise RatecheckError(f"say whose tariff of {choice.text} you mean, with --ldc")
    tariffs = schedules_of(rates_of(db, wanted), documents, identities)
    if not choice.file:
        supersede(tariffs)
        tariffs = merged_tariffs(printings(tariffs))
    if zone:
        in_zone = [tariff for tariff in tariffs if tariff.is_in(zone)]
        if tariffs and not in_zone:
            known = "; ".join(sorted({tariff.territory for tariff in tariffs}))
            raise RatecheckError(f"there is no rate zone {zone!r} among: {known}")
        tariffs = in_zone
    return chosen(choice, tariffs)
