"""The tariffs of a family of distributors, as the warehouse holds them."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta

from ...model.charges import rider_topic
from ...model.history import Document, Identity, Rate
from ...model.rate_classes import folded
from ..normalise.class_names import ClassNames
from ..normalise.distributors import territory_of

KINDS = ("current", "proposed", "approved")

_LONGEST_RATE_YEAR = timedelta(days=500)
"""Sixteen months and a little: a distributor may move from rates in January to rates in May."""


def is_successive(earlier: date | None, later: date | None) -> bool:
    """Whether tariffs of these dates can follow one another with none between."""
    return bool(earlier and later and timedelta(0) < later - earlier <= _LONGEST_RATE_YEAR)


Lines = dict[str, Rate]
"""By the charge's name."""


@dataclass(eq=False, slots=True)
class Schedule:
    """One tariff in one document."""

    document: Document
    identity: Identity
    kind: str
    rate_zone: str | None
    effective_on: date | None
    implemented_on: date | None
    docket: str | None
    classes: dict[str | None, Lines] = field(default_factory=dict)
    superseded: set[str | None] = field(default_factory=set)
    """The classes that a later document prints again."""

    @property
    def territory(self) -> str:
        return territory_of(self.identity.family, self.rate_zone or self.identity.zone)

    @property
    def starts_on(self) -> date | None:
        return self.implemented_on or self.effective_on

    @property
    def attached(self) -> bool:
        """A copy of an earlier order, and not the subject of its document."""
        own = self.document
        return self.kind == "approved" and (
            self.docket != own.docket
            or bool(self.effective_on and own.effective_on and self.effective_on < own.effective_on)
        )

    @property
    def subject(self) -> tuple[object, ...]:
        """The same for every printing of this tariff, in whichever document."""
        if self.kind == "approved" and self.starts_on:
            return self.territory, self.kind, self.starts_on
        return self.territory, self.kind, self.effective_on, self.identity.filing_id

    @property
    def year(self) -> int:
        """The rate year: for current rates, the one that is applied for. 0 if it is not known."""
        day = self.document.effective_on if self.kind == "current" else self.effective_on
        return day.year if day else 0

    def is_in(self, zone: str) -> bool:
        return self.territory == territory_of(self.identity.family, zone)

    def rates(self) -> Iterator[Rate]:
        return (rate for lines in self.classes.values() for rate in lines.values())


def in_order(schedule: Schedule) -> tuple[object, ...]:
    when = schedule.year, KINDS.index(schedule.kind), schedule.starts_on or date.min
    document = schedule.document
    return *when, schedule.attached, document.dated or date.max, document.document_id, schedule.territory


def schedules_of(
    rates: Iterable[Rate], documents: Mapping[str, Document], identities: Mapping[str, Identity]
) -> list[Schedule]:
    schedules: dict[object, Schedule] = {}
    for rate in rates:
        key = rate.document_id, rate.tariff, rate.rate_zone, rate.effective_on
        if key not in schedules:
            owner = documents[rate.document_id], identities[rate.document_id]
            schedules[key] = Schedule(*owner, *key[1:], rate.implemented_on, rate.docket)
        schedules[key].classes.setdefault(rate.rate_class, {})[rate.charge_name] = rate
    return list(schedules.values())


def same_classes(these: Iterable[str | None], those: Iterable[str | None]) -> dict[str | None, str | None]:
    """For each of these classes, its name among those. Two classes that fit the same one are both left out."""
    these, those = list(these), list(those)
    if set(these) <= set(those):
        return {name: name for name in these}
    names = ClassNames(name for name in those if name)
    pairs = {name: name and names.resolve(name) for name in these}
    fits = list(pairs.values())
    return {name: fit for name, fit in pairs.items() if fit in those and (fit == name or fits.count(fit) == 1)}


def class_ids(schedules: Iterable[Schedule]) -> dict[tuple[str, str | None], str | None]:
    """By territory and name, a spelling that one class has in all these tariffs: that of the first to list it."""
    ids: dict[tuple[str, str | None], str | None] = {}
    known: dict[str, list[str | None]] = {}
    for schedule in schedules:
        names = known.setdefault(schedule.territory, [])
        fits = same_classes(schedule.classes, names)
        names += [name for name in schedule.classes if name not in fits]
        for name in schedule.classes:
            first = fits.get(name, name)
            ids.setdefault((schedule.territory, name), first and folded(first))
    return ids


def same_lines(these: Lines, those: Lines) -> Iterator[tuple[Rate, Rate]]:
    """The priced lines that two printings of a class both have. A model words a rider in its own way."""
    riders: dict[object, tuple[list[Rate], list[Rate]]] = {}
    for side, (lines, others) in enumerate(((these, those), (those, these))):
        for name, rate in lines.items():
            if name not in others and rate.charge_key == "rider" and rate.ends_on:
                terms = rider_topic(rate.description), rate.unit, rate.applies_to, rate.ends_on
                if terms[0]:
                    riders.setdefault(terms, ([], []))[side].append(rate)
    pairs = [(rate, those[name]) for name, rate in these.items() if name in those]
    pairs += [(mine[0], theirs[0]) for mine, theirs in riders.values() if len(mine) == len(theirs) == 1]
    return ((mine, theirs) for mine, theirs in pairs if mine.rate is not None and theirs.rate is not None)


def common_rates(one: Schedule, other: Schedule) -> Iterator[tuple[Rate, Rate]]:
    for name, other_name in same_classes(one.classes, other.classes).items():
        yield from same_lines(one.classes[name], other.classes[other_name])
