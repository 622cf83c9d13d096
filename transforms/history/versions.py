"""Which version of a filing stands, and which of its copies to take each rate from."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import PurePath

from ...model.history import Document
from .schedules import Schedule, common_rates, in_order, same_classes

Printing = tuple[Schedule, str | None]
"""One class of one tariff in one document."""


@dataclass(eq=False, slots=True)
class _File:
    document: Document
    schedules: list[Schedule] = field(default_factory=list)
    """The tariffs that it applies for or approves."""

    @property
    def format(self) -> str:
        return PurePath(self.document.path).suffix.lower()[:4]  # .xls stands for every workbook


def supersede(schedules: Sequence[Schedule]) -> dict[str, str]:
    """Mark the classes that a later version prints again. Gives the document that replaces each one wholly replaced.

    An order does not replace an application, because an approved tariff is no version of a proposed one.
    """
    filings: dict[str, dict[str, _File]] = defaultdict(dict)
    replaced: dict[str, str] = {}
    for schedule in schedules:
        if schedule.document.overwritten_by:
            replaced[schedule.document.document_id] = schedule.document.overwritten_by
        elif schedule.kind != "current" and not schedule.attached:
            files = filings[schedule.identity.filing_id]
            files.setdefault(schedule.document.document_id, _File(schedule.document)).schedules.append(schedule)
    for files in filings.values():
        replaced |= dict(_replacements(list(files.values())))
    for schedule in schedules:
        if schedule.document.overwritten_by or (schedule.document.document_id in replaced and not schedule.attached):
            schedule.superseded = set(schedule.classes)
    return replaced


def _replacements(files: list[_File]) -> Iterator[tuple[str, str]]:
    dates = {file: day for file in files if (day := _date_of(file, files))}
    for old in dates:
        later = [new for new in dates if dates[new] > dates[old] and not _companions(old, new)]
        whole = [new for new in later if _reprint(old, new)]
        if whole:
            newest = max(whole, key=lambda new: (dates[new], new.format == old.format, new.document.document_id))
            yield old.document.document_id, newest.document.document_id


def _date_of(file: _File, files: list[_File]) -> date | None:
    """A workbook seldom has a date. It is as new as the last dated file that has the same rates."""
    dates = (other.document.dated for other in files if other.document.dated and _same_rates(file, other))
    return file.document.dated or max(dates, default=None)


def _companions(one: _File, other: _File) -> bool:
    """A PDF and its workbook may be dated days apart."""
    return one.format != other.format and _same_rates(one, other)


def _counterparts(old: _File, new: _File) -> Iterator[tuple[Schedule, Schedule]]:
    """A revision may put off the date that it asks for, but an order for next year does not revise this year's."""
    for mine in old.schedules:
        for theirs in new.schedules:
            years = {each.effective_on.year for each in (mine, theirs) if each.effective_on}
            in_step = len(years) < 2 if mine.kind == "proposed" else mine.starts_on == theirs.starts_on
            if (mine.kind, mine.territory) == (theirs.kind, theirs.territory) and in_step:
                yield mine, theirs


def _same_rates(one: _File, other: _File) -> bool:
    pairs = [pair for schedules in _counterparts(one, other) for pair in common_rates(*schedules)]
    return bool(pairs) and all(mine.rate == theirs.rate or mine.doubt or theirs.doubt for mine, theirs in pairs)


def _reprint(old: _File, new: _File) -> bool:
    """Mark what the new file prints again, and say whether that is every class of the old one."""
    covered: set[Printing] = set()
    for mine, theirs in _counterparts(old, new):
        for name, their_name in same_classes(mine.classes, theirs.classes).items():
            # A few lines quoted in a letter, or a scan that was hardly read, replace nothing.
            if 2 * sum(not rate.doubt for rate in theirs.classes[their_name].values()) > len(mine.classes[name]):
                mine.superseded.add(name)
                covered.add((mine, name))
    return bool(covered) and all((mine, name) in covered for mine in old.schedules for name in mine.classes if name)


def printings(schedules: Sequence[Schedule]) -> list[list[list[Printing]]]:
    """For each tariff, for each of its classes, the copies that are not superseded. The soundest comes first."""
    subjects: dict[object, list[Schedule]] = defaultdict(list)
    for schedule in schedules:
        subjects[schedule.subject].append(schedule)
    return [classes for copies in subjects.values() if (classes := _by_class(copies))]


def merged_tariffs(subjects: Sequence[Sequence[Sequence[Printing]]]) -> list[Schedule]:
    """Each tariff once, oldest first, with each class from its soundest copy."""
    tariffs = []
    for classes in subjects:
        soundest = [copies[0] for copies in classes]
        lines = {name: schedule.classes[name] for schedule, name in soundest}
        tariffs.append(replace(soundest[0][0], classes=lines, superseded=set()))
    return sorted(tariffs, key=in_order)


def _by_class(copies: list[Schedule]) -> list[list[Printing]]:
    # An order that another docket corrects is a tariff of its own, and no longer the one in force.
    docket = max((copy.docket or "" for copy in copies if not copy.attached), default="")
    classes: dict[str | None, list[Printing]] = {}
    for copy in sorted(copies, key=lambda copy: (-len(copy.classes), copy.document.document_id)):
        known = same_classes(copy.classes, classes)
        for name in copy.classes:
            if name not in copy.superseded:
                classes.setdefault(known.get(name, name), []).append((copy, name))
    for each in classes.values():
        if any(copy.docket == docket for copy, _ in each):
            each[:] = [(copy, name) for copy, name in each if copy.attached or (copy.docket or docket) >= docket]
    return [_soundest_first(each) for each in classes.values()]


def _soundest_first(copies: list[Printing]) -> list[Printing]:
    votes = Counter((charge, rate.rate) for copy, name in copies for charge, rate in copy.classes[name].items())

    def soundness(printing: Printing) -> tuple[object, ...]:
        schedule, name = printing
        sure = [votes[charge, rate.rate] for charge, rate in schedule.classes[name].items() if not rate.doubt]
        document = schedule.document
        in_workbook = document.path.lower().endswith((".xls", ".xlsx", ".xlsm", ".xlsb"))
        return len(sure), not schedule.attached, sum(sure), in_workbook, document.document_id

    return sorted(copies, key=soundness, reverse=True)
