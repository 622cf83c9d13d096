"""The same reading of a mismatch's tables makes their other rows add up, or another printing agrees with it."""

from ....model.accounting import FiledTable
from ....model.figure import Source
from .case import Case, Record, row_of

_BY_GRAMMAR = ("tariff", "claims")
"""These have no arithmetic of their own. Their readers prove them by labels and units, and mark what fails."""
_MANY_ALIKE, _MANY = 3, 5
"""Causes of one check in a table, and of all its checks together."""


def not_borne_out(case: Case, record: Record) -> str | None:
    own = record.table(case.comparison.source)
    if len(causes := _many(case, record)) > 1 and not is_one_input(case, record):
        return f"{len(causes)} figures of its table differ, each in its own way, which is what a misreading gives"
    if case.rule and case.rule.likely_cause:
        return None  # The figure is just what a known mistake gives, which a misreading would not be.
    for figure in case.figures:
        table = record.table(figure.source)
        if table is None or table.kind in _BY_GRAMMAR or table.adds_up or record.holding(figure):
            continue
        others = [
            each for each in record.figures_in(table) if each.value and row_of(each.source) != row_of(figure.source)
        ]
        if table.adds_up is None:  # A list has no arithmetic, so its rows count only where a rule tries them.
            others = [each for each in others if record.is_tried(each, apart_from=figure)]
        if others and not witnesses(table, figure.source, record):
            where = "its table" if table is own else f"the table at {table.source}"
            return f"no other row of {where} adds up"
    return None


def witnesses(table: FiledTable, source: Source, record: Record) -> list[Source]:
    """The other rows of a table that add up, or agree with another table."""
    figures = (each for each in record.figures_in(table) if row_of(each.source) != row_of(source))
    return list({row_of(each.source): each.source for each in figures if record.holding(each)}.values())


def is_one_input(case: Case, record: Record) -> bool:
    """Many figures differ, but the filing goes on from them. So they were read rightly, and share a cause."""
    alike = many_like(case, record)
    return 2 * sum(each.is_carried for each in alike) > len(alike)


def many_like(case: Case, record: Record) -> list[Case]:
    """The mismatches of its table, if they are too many to be separate mistakes."""
    cases = [each for each in record.cases_in(record.table(case.comparison.source)) if each.rule and not each.misprint]
    alike = [each for each in cases if each.comparison.check is case.comparison.check]
    if case in alike and len({each.cause for each in alike}) >= _MANY_ALIKE:
        return alike
    return cases if case in cases and len({each.cause for each in cases}) >= _MANY else []


def _many(case: Case, record: Record) -> set[str | None]:
    return {each.cause for each in many_like(case, record)}
