"""The comparisons of one family of distributors, kept so that a fault printed in several documents is one finding."""

from collections.abc import Hashable, Mapping, Sequence
from decimal import Decimal
from pathlib import PurePath
from typing import NamedTuple

from ...model.comparison import Check, Comparison, Working
from ...model.figure import Figure
from ...model.history import Conflict, Evidence, Rate
from ..billing.month import Month
from ..engine.proof import Case, Record, prove
from ..engine.slips import slip_between
from .schedules import Schedule, class_ids


class Origin(NamedTuple):
    """Where a fault is reported."""

    document_id: str
    source: str
    cause: str
    comparison: Comparison | None = None


class CrossChecks:
    def __init__(self, evidence: Evidence, schedules: Sequence[Schedule] = (), heard: Sequence[Schedule] = ()) -> None:
        """`heard` is those of the family's schedules whose own findings can explain a difference."""
        self.evidence = evidence
        self.comparisons: list[tuple[str, Comparison]] = []
        self.conflicts: dict[object, Conflict] = {}
        self._origins: dict[Hashable, Origin] = {}
        self._class_ids = class_ids(schedules)
        self._filings: dict[str, list[Schedule]] = {}
        for schedule in heard:
            self._filings.setdefault(schedule.identity.filing_id, []).append(schedule)

    def file(self, document_id: str) -> str:
        return PurePath(self.evidence.documents[document_id].path).name

    def cite(self, rate: Rate) -> str:
        return f"{self.file(rate.document_id)}, {rate.source}"

    def leaf(self, rate: Rate, name: str | None = None) -> Working:
        name = name or f"{rate.tariff} {rate.description}"
        return {"name": name, "value": rate.shown, "source": self.cite(rate), "document_id": rate.document_id}

    def add(self, document_id: str, comparison: Comparison) -> Comparison:
        self.comparisons.append((document_id, comparison))
        return comparison

    def hold(
        self,
        check: Check,
        rate: Rate,
        expected: Decimal,
        working: Working,
        within: tuple[Decimal, Decimal] | None = None,
    ) -> Comparison:
        """Hold a rate against what it should be. The caller words the message of one that differs."""
        low, high = within or (expected, expected)
        verdict = "agrees" if rate.rate == expected else "rounding" if low <= rate.value <= high else "differs"
        item = f"{rate.tariff} {rate.description}"
        comparison = Comparison(
            check, rate.rate_class, item, rate.source, verdict, None, rate.rate, expected, low, high, working=working
        )
        if verdict == "differs":
            comparison.cause = f"{check.id}|{rate.tariff}|{rate.rate_class}|{rate.charge_name}|{rate.shown}"
            comparison.likely_cause = slip_between(rate.value, expected, rate.places or 0)
            comparison.effect = self.effect(rate, rate.value - expected)
        return self.add(rate.document_id, comparison)

    def proves(self, comparison: Comparison, *rates: Rate) -> bool:
        """Try a difference as one within a document is tried. It rests on these rates, the accused one first."""
        return comparison.verdict == "differs" and self.proves_on(comparison, {e.figure: e.document_id for e in rates})

    def proves_on(self, comparison: Comparison, owners: Mapping[Figure, str]) -> bool:
        """`owners` gives the document of each figure that it rests on, the accused one first."""
        if comparison.verdict != "differs":
            return False

        def again(figures: Sequence[Figure]) -> str | None:
            reader = self.evidence.second_reader
            return reader and next(filter(None, (reader(owners[each])([each]) for each in figures)), None)

        for figure, document_id in owners.items():
            figure.confirmed = (document_id, str(figure.source)) in self.evidence.confirmed
        comparison.rests_on = tuple(owners)
        prove(Record(again=again if self.evidence.second_reader else None, cases=[Case(comparison)]))
        return comparison.verdict == "differs"

    def effect(self, rate: Rate, excess: Decimal) -> Decimal | None:
        """On a monthly bill. A current rate's error reaches one only through the rates that are worked from it."""
        kwh, kw, losses = self.evidence.samples.get((rate.document_id, rate.rate_class), (None, None, None))
        return Month.of(kwh, losses, kw).effect(rate.charge_key, rate.unit, excess) if rate.rate_class else None

    def line(self, schedule: Schedule, rate: Rate) -> tuple[object, ...]:
        """The same for one charge of one class in one rate year, in whichever document."""
        return schedule.territory, self._class_ids[schedule.territory, rate.rate_class], rate.charge_name, schedule.year

    def printing(self, schedule: Schedule, rate: Rate) -> tuple[object, ...]:
        """The same for every printing of one value of a line."""
        return *self.line(schedule, rate), schedule.kind == "current", rate.rate

    def reach(self, schedule: Schedule, rate: Rate) -> tuple[object, ...]:
        """The lines of its document that a model works out from this one. Transmission is shared among the classes."""
        if rate.charge_key in ("network", "connection"):
            return rate.document_id, rate.charge_key
        return self.line(schedule, rate)

    def origin(self, *keys: Hashable) -> Origin | None:
        return next((self._origins[key] for key in keys if key in self._origins), None)

    def known_wrong(self, schedule: Schedule, rate: Rate, by_its_model: bool = True) -> Origin | None:
        """Where this value is already reported, by a check across filings or within a file of its filing.

        With `by_its_model`, so is any error in the model that works it out.
        """
        if origin := self.origin(self.printing(schedule, rate)):
            return origin
        for other, twin in self._twins(schedule, rate):
            for flag in self.evidence.flags.get(twin.document_id, ()):
                in_class = flag.rate_class in (None, twin.rate_class)
                upstream = by_its_model and flag.severity == "error" and not flag.check_id.startswith("bill.")
                if in_class and (flag.filed == rate.rate or (upstream and self._is_derived(other, twin))):
                    return Origin(flag.document_id, flag.source, flag.cause)
        return None

    def flagged_at(self, rate: Rate) -> Origin | None:
        flags = (flag for flag in self.evidence.flags.get(rate.document_id, ()) if flag.source == str(rate.source))
        return next((Origin(flag.document_id, flag.source, flag.cause) for flag in flags), None)

    def is_derived(self, schedule: Schedule, rate: Rate) -> bool:
        """A rate model in the filing works this very rate out, and is checked step by step."""
        return any(self._is_derived(*twin) for twin in self._twins(schedule, rate))

    def report(self, document_id: str, comparison: Comparison, origin: Origin | None, *keys: Hashable) -> None:
        """Let a difference follow from its origin, or be one itself. Later ones find it under these keys."""
        if origin and (origin.document_id, origin.cause) != (document_id, comparison.cause):
            comparison.follows, comparison.cause = True, origin.cause
            comparison.message = f"Follows from the finding at {self.file(origin.document_id)}, {origin.source}."
            if origin.comparison and origin.document_id != document_id:
                mention = f" It carries into {self.file(document_id)}."
                if mention not in (said := origin.comparison.message or ""):
                    origin.comparison.message = said + mention
        origin = origin or Origin(document_id, str(comparison.source), comparison.cause or "", comparison)
        for key in keys:
            self._origins.setdefault(key, origin)

    def _is_derived(self, schedule: Schedule, rate: Rate) -> bool:
        return schedule.kind != "current" and (rate.document_id, rate.rate_class, rate.rate) in self.evidence.derived

    def _twins(self, schedule: Schedule, rate: Rate) -> list[tuple[Schedule, Rate]]:
        """The printings of this value in the files of its filing."""
        key = self.printing(schedule, rate)
        return [
            (other, twin)
            for other in self._filings.get(schedule.identity.filing_id, ())
            for lines in other.classes.values()
            if (twin := lines.get(rate.charge_name)) and self.printing(other, twin) == key
        ]
