"""Put a line's figures under their columns by how many there are, where their places do not say."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache
from itertools import combinations

from ...model.figure import Figure
from .body import Cells, values_of
from .kinds import Kind
from .lines import Line
from .table import Table

_MOST_HEADING_ROWS = 5


def suits(kind: Kind, names: Mapping[int, str], cells: Cells) -> bool:
    """A percentage is never an amount, nor an amount a percentage."""
    for at, figure in cells.items():
        if figure and figure.value and at in names and not kind.role(names[at]).allows(figure):
            flipped = replace(figure, percent=not figure.percent)
            if kind.role(names[at]).allows(flipped) or figure.percent:
                return False
    return True


def by_count(kind: Kind, names: Mapping[int, str], line: Line) -> tuple[Cells | None, list[Figure]]:
    """The likeliest columns for a line's figures, and those of them that could as well be in another."""
    cases = []
    for columns in _patterns(kind.blanks, tuple(sorted(names.items()))):
        slots = line.fitted(len(columns))
        if len(slots) != len(columns):
            continue
        cells = {at: slot.figure for at, slot in zip(columns, slots, strict=True) if not slot.error}
        if suits(kind, names, cells):
            tallies = [relation.tally(names, [values_of(cells)]) for relation in kind.relations]
            shaped = sum(not each or not each.value or kind.role(names[at]).allows(each) for at, each in cells.items())
            fit = len(slots) == len(line.slots), sum(holds - fails for holds, fails in tallies), shaped - len(cells)
            cases.append((fit, cells))
    if not cases or (line.damaged and len(line.slots) != len(names)):
        return None, []
    fit, cells = max(cases, key=lambda case: case[0])
    rivals = [other for its_fit, other in cases if its_fit == fit]
    return cells, [each for at, each in cells.items() if each and any(other.get(at) is not each for other in rivals)]


@cache
def _patterns(blanks: tuple[tuple[str, ...], ...], names: tuple[tuple[int, str], ...]) -> list[tuple[int, ...]]:
    """The sets of columns that a line may fill, the fullest first."""
    chosen = (groups for size in range(len(blanks) + 1) for groups in combinations(blanks, size))
    blank = ({role for group in groups for role in group} for groups in chosen)
    return list(dict.fromkeys(tuple(at for at, role in names if role not in roles) for roles in blank))


def orders(kind: Kind, table: Table) -> Iterator[tuple[list[str], int]]:
    """The orders of columns that headings in plain text could mean, each with the count of headings that say so.

    Wrapped headings come out shuffled, so the kind's usual order is tried too.
    """
    lead = [row.text for row in table.lead[-_MOST_HEADING_ROWS:] if len(row.text) < 300]
    stretches = [lead[start:end] for end in range(len(lead), 0, -1) for start in range(end - 1, -1, -1)]
    most = 0
    for stretch in stretches:
        order: list[str] = []
        for found in (found for text in stretch for found in kind.headings.sequence(text)):
            roles = (role for role in kind.roles if (role.spelled or role.name) == found.key)
            order += [role.name for role in roles if role.many or role.name not in order][:1]
        most = max(most, len(order))
        if order and all(role.name in order for role in kind.roles if role.needed):
            yield order, len(order)
            yield sorted(order, key=[role.name for role in kind.roles].index), len(order) - 1
    if most > 2 and not any(role.many for role in kind.roles):
        yield [role.name for role in kind.roles], 0
