"""The cells of a workform as terms, and the rules that all its tables share."""

from collections.abc import Iterable, Iterator

from ....model.comparison import Check
from ....model.figure import Figure
from ....model.tables.deferral import (
    Column,
    Holds,
    RowRole,
    WorkformRow,
    WorkformTable,
)
from ...engine.rules import Rule, define
from ...engine.terms import ZERO, Term, exact, given, missing, shown, total
from ..figures import Statement, all_hold, down_the_table

CARRIED = define(
    "deferral.carried",
    "error",
    "A figure carried between the deferral workform's sheets",
    "A billing determinant, claim or allocated amount is the same wherever the workform repeats it.",
)
TOTAL = define(
    "deferral.total",
    "error",
    "A total in the deferral workform",
    "Each total and sub-total is the sum of the accounts or classes above it, allowing for cents that are not shown.",
)

_LEAST_WITNESSES = 6


def columns(sheet: WorkformTable, *holding: Holds) -> list[Column]:
    return [column for column in sheet.columns if column.holds in holding]


def rows(sheet: WorkformTable, *roles: RowRole) -> list[WorkformRow]:
    return [entry for entry in sheet.entries if entry.role in (roles or ("line",))]


def total_row(sheet: WorkformTable) -> WorkformRow | None:
    return next(iter(rows(sheet, "total")), None)


def same_row(sheet: WorkformTable | None, entry: WorkformRow) -> WorkformRow | None:
    """Another table's row for the same account or class, or its total row. None if it has several."""
    key = _key(entry)
    found = [other for other in sheet.entries if _key(other) == key] if sheet and key != ("line", None) else []
    return found[0] if len(found) == 1 else None


def _key(entry: WorkformRow) -> tuple[str, str | None]:
    return entry.role, entry.account or entry.rate_class


def subject(entry: WorkformRow) -> str:
    """In words: "account 1580", "Residential", "the total"."""
    if entry.role != "line":
        return "the total" if entry.role == "total" else "a sub-total"
    account = entry.account or ""
    return f"account {account}" if account.isdigit() else account or entry.rate_class or entry.label or "an account"


def place_of(sheet: WorkformTable, entry: WorkformRow, column: Column) -> str:
    """What a figure is, in the words of a finding: "closing principal of account 1580 in the 2008 schedule"."""
    return f"{column} {'for' if entry.rate_class else 'of'} {subject(entry)} in {sheet.title}"


def cell(sheet: WorkformTable, entry: WorkformRow, column: Column) -> Term:
    """A blank cell is nothing. One that is cut off or unreadable is missing."""
    name = place_of(sheet, entry, column)
    if column in entry.blanks:
        return given(ZERO)
    return shown(entry.cells[column], name) if column in entry.cells else missing(f"{name}, which was not read")


def stated(check: Check, sheet: WorkformTable, entry: WorkformRow, column: Column, term: Term) -> list[Rule]:
    """That a cell equals a term, if the cell holds a figure."""
    figure = entry.cells.get(column)
    if figure is None:
        return []
    rule = Rule(check, entry.rate_class, place_of(sheet, entry, column), figure, term)
    if entry.role != "line":
        rule.subject = (
            f"the {'total' if entry.role == 'total' else 'sub-total'} of the {column} column in {sheet.title}"
        )
    return [rule]


def original(sheet: WorkformTable, entry: WorkformRow, column: Column, copy: Figure | None) -> Term:
    """A cell as its copy should show it: the same digits are hidden in both, so not even the last may differ."""
    figure = entry.cells.get(column)
    if figure and copy and copy.places <= figure.places:
        return exact(figure, place_of(sheet, entry, column))
    return cell(sheet, entry, column)


def repeated(
    sheet: WorkformTable,
    entry: WorkformRow,
    column: Column,
    source: WorkformTable | None,
    source_column: Column,
    check: Check = CARRIED,
) -> list[Rule]:
    """That a cell repeats the same row's cell in another table."""
    row = same_row(source, entry)
    if source is None or row is None:
        return stated(check, sheet, entry, column, lost_original(entry, str(source_column)))
    return stated(check, sheet, entry, column, original(source, row, source_column, entry.cells.get(column)))


def lost_original(entry: WorkformRow, what: str) -> Term:
    return missing(f"the {what} of {subject(entry)} that it repeats")


def column_totals(sheet: WorkformTable, names: Iterable[Column] | None = None) -> Iterator[Statement]:
    names = sheet.columns if names is None else list(names)
    group: list[WorkformRow] = []
    for entry in rows(sheet, "line", "subtotal", "total"):
        if entry.role == "line":
            group.append(entry)
            continue
        addends, group = group if entry.role == "subtotal" else rows(sheet), []
        legible = [addend for addend in addends if addend.cells or addend.blanks]
        rules = _totals(sheet, entry, legible, names)
        # A smudged row is taken as nil only if the totals say so: a balance in it would spoil at least two.
        if legible != addends and (len(rules) < _LEAST_WITNESSES or sum(not all_hold([rule]) for rule in rules) > 1):
            rules = _totals(sheet, entry, addends, names)
        yield from down_the_table(rules)


def _totals(sheet: WorkformTable, entry: WorkformRow, addends: list[WorkformRow], names: list[Column]) -> list[Rule]:
    sums = {name: total(cell(sheet, addend, name) for addend in addends) for name in names}
    return [rule for name, term in sums.items() for rule in stated(TOTAL, sheet, entry, name, term)]
