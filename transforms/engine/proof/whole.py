"""A sum, or a line that is said to be left out, needs its table to have been read from end to end."""

from collections.abc import Iterable
from decimal import Decimal

from ....model.accounting import FiledTable, Unread
from ....model.figure import Source
from ..rules import Rule
from ..terms import Sum
from .case import Case, Record, is_sum_or_copy, row_of

_NEARBY_LINES = 12
_ROUNDING = Decimal("0.02")
"""Of the other lines of a sum."""


def not_whole(case: Case, record: Record) -> str | None:
    if lost := _row_lost(case, record) or _cell_lost(case, record):
        return lost
    tables = dict.fromkeys(filter(None, map(record.table, case.sought_in)))
    return next(filter(None, (_gap_in(table, record) for table in tables)), None)


def _row_lost(case: Case, record: Record) -> str | None:
    """A workbook loses no rows, and a sum that skips one of its own printed lines is the filer's mistake."""
    rule = case.rule
    if not (rule and record.adds_rows(rule)) or rule.figure.source.sheet is not None or _skips_a_line(rule, record):
        return None
    if _is_near(_gap(rule, record), rule.absent_amounts):
        return "it is out by just the amount of a charge that has no row, which may have been lost from the text"
    if len(rule.inputs) == 1 and rule.figure.source.converted and abs(rule.figure.value) > abs(rule.inputs[0].value):
        return "it sums a single row, so another may have been lost from the text"
    cases = record.cases_in(record.table(rule.figure.source))
    sums = {each.rule for each in cases if each.rule and record.adds_rows(each.rule)}
    if sum(row_of(each.figure.source) == row_of(rule.figure.source) for each in sums) > 1:
        return "its row is out in several columns, so the table may have lost a row"
    table = record.table(rule.figure.source)
    if table is None or _other_columns_hold(rule, record):
        return None
    lost = {row_of(part.source) for part in table.unread}
    unread = (each for each in record.stretch(rule, table) if row_of(each) in lost or not record.beside([each]))
    if line := next(unread, None):
        return f"{line}, among the rows that it adds, was not read"
    if rule.figure.source.converted and (beside := _unread_beside(table, record)):
        return f"{beside} may hold more of its table"
    return None


def _cell_lost(case: Case, record: Record) -> str | None:
    """A sum along a row takes a blank for nothing, which an unreadable figure is not."""
    rule = case.rule
    if rule is None or not is_sum_or_copy(rule) or (table := record.table(rule.figure.source)) is None:
        return None
    rows = {row_of(each.source) for each in rule.inputs}
    line = next((each for each in table.garbled_at if row_of(each) in rows), None)
    return line and f"a figure at {line} cannot be read"


def _other_columns_hold(rule: Rule, record: Record) -> bool:
    """A lost row would spoil more than one of many sums."""
    sums = {other for figure in record.beside([rule.figure.source]) for other in record.holding(figure)}
    return (
        sum(other.check is rule.check and row_of(other.figure.source) == row_of(rule.figure.source) for other in sums)
        > 2
    )


def _gap(rule: Rule, record: Record) -> Decimal:
    outcome = record.outcomes.get(rule)
    return rule.figure.value - outcome.expected if outcome else Decimal(0)


def _skips_a_line(rule: Rule, record: Record) -> bool:
    return isinstance(rule.term, Sum) and _is_near(-_gap(rule, record), (each.value for each in rule.inputs))


def _is_near(gap: Decimal, amounts: Iterable[Decimal]) -> bool:
    return any(abs(amount) > _ROUNDING >= abs(gap - amount) for amount in amounts)


def _gap_in(table: FiledTable, record: Record) -> str | None:
    where = f"the table at {table.source}"
    if table.unread:
        return f"{where} was not read in full: {table.unread[0].cause}"
    charges, figures = record.charges_in(table), record.figures_in(table)
    shaky = (each for each in figures if each.doubt or (each.suspect and each.value and not record.holding(each)))
    if any(each.doubt or each.ocr for each in charges) or any(shaky):
        return f"{where} has lines that are in doubt"
    if (
        charges
        and charges[0].rate_class
        and table.source.converted
        and all(each.key not in ("service_charge", "standby") for each in charges)
    ):
        return f"{where} has no service charge, so its first lines may be lost"
    rates = {each.rate for each in charges if each.rate and each.source.converted}
    if len({rate.source for rate in rates}) < len(rates):
        return f"the text runs the lines of {where} together"
    if any(_row_lost(case, record) for case in record.cases_in(table)):
        return f"the sums of {where} suggest that it has lost a row"
    beside = _unread_beside(table, record)
    return beside and f"{beside} may be part of {where}"


def _unread_beside(table: FiledTable, record: Record) -> str | None:
    losses = (part for part in record.filing.unread if part.may_hide_rates and table.kind == "tariff")
    if part := next((part for part in losses if not _is_elsewhere(part, table)), None):
        return f"what was not read ({part})"
    tables = (other for other in record.filing.tables if not other.read)
    other = next(
        (each for each in tables if _adjoins(table.last, each.source) or _adjoins(each.last, table.source)), None
    )
    return other and f"the unread rows at {other.source}"


def _adjoins(above: Source, below: Source) -> bool:
    return (above.page, above.sheet) == (below.page, below.sheet) and 0 < (below.line or 0) - (above.line or 0) <= 2


def _is_elsewhere(unread: Unread, table: FiledTable) -> bool:
    place, first, last = unread.source, table.source, table.last
    if unread.kind != "tariff":
        return False
    if place.page and first.page and last.page:
        return not first.page - 1 <= place.page <= last.page + 1
    near = (first.line or 0) - _NEARBY_LINES <= (place.line or 0) <= (last.line or 0) + _NEARBY_LINES
    return place.sheet != first.sheet or not near
