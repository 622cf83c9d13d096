"""The documents that print one tariff give the same rates."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from ...model.comparison import Comparison
from ...model.history import Conflict, Rate
from ..engine.rules import state
from .checks import FILES
from .copies import differ, hold_copy
from .cross_checks import CrossChecks
from .schedules import Schedule, same_lines
from .versions import Printing

_ANOTHER_VERSION = 4
"""Two files that differ in this many rates hold different versions, which is one finding."""


def check_files(book: CrossChecks, classes: Sequence[Sequence[Printing]]) -> None:
    """`classes` has, for each class of one tariff, the documents that print it."""
    differences: dict[str, list[tuple[Schedule, Rate, Rate, Comparison]]] = defaultdict(list)
    for copies in (copies for copies in classes if len(copies) > 1):
        for line in _lines(copies):
            _, original = _likeliest(book, line)
            _note_conflicts(book, line)
            for schedule, rate in line:
                if rate is not original and (held := hold_copy(book, FILES, rate, original)).verdict == "differs":
                    differences[rate.document_id].append((schedule, rate, original, held))
        _check_riders_present(book, copies)
    for found in differences.values():
        for schedule, rate, original, comparison in found:
            comparison.message = (
                f"The {rate.tariff} {rate.description} for {rate.rate_class or 'all classes'} is {rate.shown} here, "
                f"and {original.shown} in {book.cite(original)}."
            )
            if len(found) >= _ANOTHER_VERSION:
                comparison.cause = f"{FILES.id}|another version"
                comparison.likely_cause = "two versions, with no dates to tell which is the later"
            _report(book, schedule, rate, comparison)


def _note_conflicts(book: CrossChecks, line: list[tuple[Schedule, Rate]]) -> None:
    """A copy that is attached to a later filing, or that its own file shows to be wrong, contradicts nothing."""
    for _, rate in line if len({rate.rate for _, rate in line}) > 1 else ():
        rivals = (
            other
            for schedule, other in line
            if differ(rate, other) and not (other.doubt or schedule.attached or book.flagged_at(other))
        )
        if not rate.doubt and (rival := next(rivals, None)):
            words = f"{book.cite(rival)} gives {rival.shown}, and nothing shows which file is the later"
            key = rate.document_id, rate.tariff, str(rate.source), rate.charge_name
            book.conflicts[key] = Conflict(*key, words)


def _report(book: CrossChecks, schedule: Schedule, rate: Rate, comparison: Comparison) -> None:
    keys, reach = [book.printing(schedule, rate), book.line(schedule, rate)], book.reach(schedule, rate)
    origin = book.known_wrong(schedule, rate) or book.origin(*keys, *([reach] if schedule.kind == "proposed" else []))
    book.report(rate.document_id, comparison, origin, *keys, *([reach] if origin or schedule.kind == "current" else []))


def _lines(copies: Sequence[Printing]) -> list[list[tuple[Schedule, Rate]]]:
    """Each priced line of a class, with all its printings."""
    lines: dict[str, list[tuple[Schedule, Rate]]] = {}
    for schedule, name in copies:
        mine = schedule.classes[name]
        known = {charge: printed[0][1] for charge, printed in lines.items()}
        fits = {rate.charge_name: other.charge_name for rate, other in same_lines(mine, known)}
        for charge, rate in mine.items():
            # Service charges are told apart only by their wording and order, which varies with the format.
            if rate.rate is not None and rate.charge_key not in ("specific_service", "retail_service"):
                lines.setdefault(fits.get(charge, charge), []).append((schedule, rate))
    return [line for line in lines.values() if len(line) > 1]


def _likeliest(book: CrossChecks, line: list[tuple[Schedule, Rate]]) -> tuple[Schedule, Rate]:
    """The printing to hold the others against: the order itself, what most files say, or else the workbook."""
    if not any(differ(rate, line[0][1]) or rate.doubt for _, rate in line):
        return line[0]
    votes = Counter(rate.rate for _, rate in line if not rate.doubt)

    def standing(printing: tuple[Schedule, Rate]) -> tuple[object, ...]:
        schedule, rate = printing
        sound = not book.known_wrong(schedule, rate)
        return not rate.doubt, sound, not schedule.attached, votes[rate.rate], bool(rate.source.sheet)

    return max(line, key=standing)


def _check_riders_present(book: CrossChecks, copies: Sequence[Printing]) -> None:
    """Only where the class is otherwise the same in both, since a file may well print just a part of it."""
    fullest, their_class = max(copies, key=lambda copy: len(copy[0].classes[copy[1]]))
    theirs = fullest.classes[their_class]
    for schedule, name in copies:
        mine = schedule.classes[name]
        if len(mine) != len(theirs) - 1 or schedule.kind == "current":
            continue
        lacking = theirs.keys() - {other.charge_name for _, other in same_lines(mine, theirs)}
        if len(lacking) == 1 and (rider := theirs[lacking.pop()]).charge_key == "rider" and rider.rate:
            if rider.doubt or book.origin(("rider", schedule.territory, rider.wording, rider.ends_on)):
                continue
            first = next(iter(mine.values()))
            message = (
                f"As read, the {schedule.kind} tariff lacks {rider.description} for {name}. "
                f"It is {rider.shown} in {book.cite(rider)}."
            )
            item = f"{schedule.kind} {rider.description}"
            comparison = state(FILES, name, item, first.source, "absent", "present", message, rider.wording)
            comparison.severity, comparison.working = "note", book.leaf(rider)
            book.add(first.document_id, comparison)
