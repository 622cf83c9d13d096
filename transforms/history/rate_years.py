"""Every check across the filings of one family of distributors, a rate year at a time.

A fault is reported where it first appears, so the years go in order, and within a year what is copied goes before what
is worked out from it.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from ...model.comparison import Comparison
from ...model.history import ClassPrinting, Conflict, Evidence, Implied
from .cross_checks import CrossChecks
from .current import check_current, last_approved
from .expiry import check_expiry
from .files import check_files
from .movement import check_movement
from .schedules import Schedule, class_ids, in_order, is_successive
from .versions import Printing, merged_tariffs, printings, supersede

YearCheck = Callable[[CrossChecks, Sequence[Schedule], Sequence[Schedule]], None]
"""Is given one year's standing tariffs, and every tariff once."""


@dataclass(slots=True)
class History:
    schedules: list[Schedule]
    replaced: dict[str, str]
    """The document that supersedes each one that is superseded."""
    chosen: set[Printing]
    comparisons: list[tuple[str, Comparison]] = field(default_factory=list)
    """Each with its document."""
    adjustments: list[Implied] = field(default_factory=list)
    conflicts: list[Conflict] = field(default_factory=list)

    def class_printings(self) -> Iterator[ClassPrinting]:
        ids = class_ids(self.schedules)
        for each in self.schedules:
            tariff = each.document.document_id, each.kind, each.rate_zone, each.effective_on
            for name in each.classes:
                standing = name in each.superseded, (each, name) in self.chosen
                yield ClassPrinting(*tariff, name, each.territory, ids[each.territory, name], *standing)


def history_of(schedules: Sequence[Schedule], evidence: Evidence, check_decisions: YearCheck) -> History:
    schedules = sorted(schedules, key=in_order)
    replaced = supersede(schedules)
    subjects = printings(schedules)
    history = History(schedules, replaced, {copies[0] for classes in subjects for copies in classes})
    tariffs = merged_tariffs(subjects)
    approved = approved_tariffs(tariffs)

    standing = [schedule for schedule in schedules if schedule.document.document_id not in replaced]
    book = CrossChecks(evidence, schedules, standing)
    for year in sorted({schedule.year for schedule in schedules}):
        of_year = [each for each in standing if each.year == year]
        _check_documents(book, of_year, standing, approved)
        for classes in subjects:
            if classes[0][0][0].year == year:
                check_files(book, classes)
        check_decisions(book, of_year, tariffs)
        for tariff in tariffs:
            if tariff.year == year and (previous := _moved_from(tariff, approved[tariff.territory])):
                history.adjustments += check_movement(book, previous, tariff)
    history.comparisons += book.comparisons
    history.conflicts = list(book.conflicts.values())

    # A superseded document keeps its own findings, and none of them explains a later document's.
    for document_id in replaced:
        own = [replace(each, superseded=set()) for each in schedules if each.document.document_id == document_id]
        book = CrossChecks(evidence, schedules, own)
        _check_documents(book, own, own, approved)
        history.comparisons += book.comparisons
    return history


def approved_tariffs(tariffs: Sequence[Schedule]) -> dict[str, list[Schedule]]:
    """By territory, oldest first."""
    approved: dict[str, list[Schedule]] = defaultdict(list)
    for tariff in tariffs:
        if tariff.kind == "approved" and tariff.effective_on:
            approved[tariff.territory].append(tariff)
    return approved


def _check_documents(
    book: CrossChecks, schedules: Sequence[Schedule], among: Sequence[Schedule], approved: dict[str, list[Schedule]]
) -> None:
    attached: dict[str, set[object]] = defaultdict(set)
    for schedule in among:
        if schedule.kind == "approved":
            attached[schedule.document.document_id].add(schedule.subject)
    for schedule in schedules:
        known, begins = approved[schedule.territory], schedule.effective_on
        if schedule.kind == "current":
            check_current(book, schedule, known, attached[schedule.document.document_id])
            last = last_approved(schedule, known)
            check_expiry(book, schedule, last.effective_on if last else None, None)
        else:
            before = [tariff for tariff in known if is_successive(tariff.effective_on, begins)]
            check_expiry(book, schedule, begins, before[-1] if before else None)


def _moved_from(tariff: Schedule, approved: Sequence[Schedule]) -> Schedule | None:
    """The approved tariff before this one. A proposed tariff is followed only until its year has an approved one."""
    day = tariff.effective_on
    if day is None or tariff.kind == "current":
        return None
    if tariff.kind == "proposed" and any(other.year == tariff.year for other in approved):
        return None
    return next((other for other in reversed(approved) if other.effective_on and other.effective_on < day), None)
