"""No slip of ours explains a mismatch. Each rival is another reading of the page, under which it would hold."""

from collections.abc import Callable
from decimal import ROUND_DOWN, Decimal

from ....model.charges import tariff_places
from ....model.figure import Figure, last_place
from ..rule_graph import attempt
from ..rules import Rule
from ..terms import Sum
from .case import Case, Record, is_sum_or_copy, row_of

_OTHER_SIDE = {"current": "proposed", "proposed": "current"}


def misprinted(case: Case, record: Record) -> str | None:
    """What a converter does to a single figure."""
    return _first(case, record, _sign_lost, _digits_clipped, _point_as_comma)


def misplaced(case: Case, record: Record) -> str | None:
    return _first(
        case, record, _left_out_as_hidden, _columns_swapped, _column_mistaken, _subtotal_as_line, _tables_joined,
        _other_class_or_side,
    )  # fmt: skip


def _first(case: Case, record: Record, *rivals: Callable[[Case, Rule, Record], str | None]) -> str | None:
    rule = case.rule
    return rule and next(filter(None, (rival(case, rule, record) for rival in rivals)), None)


def _holds(case: Case, rule: Rule, figure: Figure, value: Decimal) -> bool:
    outcome = attempt(rule, {**case.known, figure: value}, value if figure is rule.figure else None)
    return bool(outcome and outcome.holds)


def _extracted(case: Case, record: Record) -> list[Figure]:
    """The figures that came through a converter, and that no arithmetic confirms."""
    unproved = (each for each in case.figures if not any(len(rule.inputs) > 1 for rule in record.holding(each)))
    return [each for each in unproved if each.source.converted and each.value]


def _sign_lost(case: Case, rule: Rule, record: Record) -> str | None:
    figure, carried = rule.figure, bool(case.blame and case.blame.worked_with)
    lost = rule.unsigned and figure.source.converted and figure.value > 0 and not carried
    if lost and _holds(case, rule, figure, -figure.value):
        return "its accounting minus was lost in the text"
    for each in (each for each in case.figures[1:] if each.source.converted and not record.holding(each)):
        if (
            each.value > 0
            and each is not figure
            and each not in record.volumes
            and _holds(case, rule, each, -each.value)
        ):
            return f"it holds if {each} at {each.source} has lost its minus in the text"
    return None


def _digits_clipped(case: Case, rule: Rule, record: Record) -> str | None:
    for figure in _extracted(case, record):
        unit, printed = last_place(figure.places).copy_sign(figure.value), str(figure)
        if figure is rule.figure and (outcome := attempt(rule, case.known)):
            right = rule.as_printed(outcome.expected)
            short = figure.places < (rule.places or 0) and right.quantize(abs(unit), ROUND_DOWN) == figure.value
            if short or (not figure.places and len(printed) > 2 and f"{right:,.0f}"[:-1].startswith(printed)):
                return "its last digits are clipped"
        elif 0 < figure.places < _usual_places(figure, rule, record) and is_sum_or_copy(rule):
            ends = [attempt(rule, {**case.known, figure: figure.value + step}) for step in (0, unit)]
            low, high = sorted(end.expected if end else rule.figure.value for end in ends)
            if low < rule.figure.value < high:
                return f"the last digits of {figure} at {figure.source} are clipped"
    return None


def _usual_places(figure: Figure, rule: Rule, record: Record) -> int:
    charge = record.charge_of.get(figure)
    return tariff_places(charge.unit) if charge and figure is not rule.figure else rule.places or 0


def _point_as_comma(case: Case, rule: Rule, record: Record) -> str | None:
    for figure in (each for each in (rule.figure, *rule.inputs) if each.source.converted and not record.holding(each)):
        if not figure.places and "," in figure.text and _holds(case, rule, figure, figure.value / 1000):
            return f"the comma of {figure} at {figure.source} may be a misread point"
    return None


def _left_out_as_hidden(case: Case, rule: Rule, record: Record) -> str | None:
    hidden = [figure for figure in rule.inputs if figure.hidden and figure.value and not rule.figure.hidden]
    outcome = attempt(rule, {**case.known, **dict.fromkeys(hidden, Decimal(0))}) if hidden else None
    if outcome and outcome.holds:
        return f"it holds without {hidden[0]} at {hidden[0].source}, whose {hidden[0].hidden} is hidden"
    return None


def _columns_swapped(case: Case, rule: Rule, record: Record) -> str | None:
    """A workbook's cells cannot change places."""
    source = rule.figure.source
    for other in record.cases_in(record.table(source)) if source.sheet is None else ():
        if other.rule and other is not case and row_of(other.rule.figure.source) == row_of(source):
            mine, theirs = rule.figure, other.rule.figure
            if _holds(case, rule, mine, theirs.value) and _holds(other, other.rule, theirs, mine.value):
                return f"it holds if {mine} and {theirs} have changed columns"
    return None


def _column_mistaken(case: Case, rule: Rule, record: Record) -> str | None:
    """Columns that are only added together bear out no order among them. Here most rows hold in another order."""
    table = record.table(rule.figure.source)
    peers = [
        (other, outcome)
        for other, outcome in record.outcomes.items()
        if other.check is rule.check and other.item == rule.item and outcome and other.figure.value
        if record.table(other.figure.source) is table
    ]
    failing = [other for other, outcome in peers if not outcome.holds]
    if len(failing) < 2 or 2 * len(failing) <= len(peers) or (swap := _harmless_swap(rule, record)) is None:
        return None
    if 2 * sum(_harmless_swap(other, record) is not None for other in failing) <= len(peers):
        return None
    return f"it and most rows like it hold if {swap[0]} and {swap[1]} at {swap[0].source} have changed columns"


def _harmless_swap(rule: Rule, record: Record) -> tuple[Figure, Figure] | None:
    """Two figures of a row whose exchange makes a rule hold, and every rule that held go on holding."""
    for figure in (rule.figure, *rule.inputs):
        for other in record.beside([figure.source]):
            swapped = {figure: other.value, other: figure.value}
            rules = (rule, *record.holding(figure), *record.holding(other))
            if all((now := attempt(each, swapped, swapped.get(each.figure))) and now.holds for each in rules):
                return figure, other
    return None


def _subtotal_as_line(case: Case, rule: Rule, record: Record) -> str | None:
    """In a bill, so is an amount that has no volume and rate to give it."""
    table = record.table(rule.figure.source)
    for at, figure in enumerate(rule.inputs if isinstance(rule.term, Sum) else ()):
        runs = ([each for each in rule.inputs[start:at] if each.value] for start in range(at))
        is_sum = any(len(run) > 1 and _adds_to(run, figure) for run in runs)
        is_sum = is_sum or (
            table and table.kind == "bill" and figure.source.converted and not record.is_derived(figure)
        )
        if is_sum and figure.value and _holds(case, rule, figure, Decimal(0)):
            return f"it holds if {figure} at {figure.source} is a sub-total, and not a line"
    return None


def _adds_to(parts: list[Figure], whole: Figure) -> bool:
    return abs(sum(each.value for each in parts) - whole.value) <= sum(each.slack for each in parts)


def _tables_joined(case: Case, rule: Rule, record: Record) -> str | None:
    """A sum that has a line of one name twice may run over two tables."""
    leaves = rule.term.leaves() if isinstance(rule.term, Sum) else []
    for leaf in leaves:
        twice = any(other.name == leaf.name and other.figure is not leaf.figure for other in leaves)
        if twice and _holds(case, rule, leaf.figure, Decimal(0)):
            return f"it holds if the second {leaf.name} belongs to another table"
    return None


def _other_class_or_side(case: Case, rule: Rule, record: Record) -> str | None:
    """One such figure is a slipped row or last year's rate. Two in a table say that we have mistaken the table."""
    table = record.table(rule.figure.source)
    others = [each.rule for each in record.cases_in(table) if each.rule and each.rule.figure.value != rule.figure.value]
    shared = [whose for whose in _whose(rule, record) if any(whose in _whose(other, record) for other in others)]
    return f"it and another figure of its table hold if they are taken as {shared[0]}" if shared else None


def _whose(rule: Rule, record: Record) -> list[str]:
    """The other classes and the other side, of those for which a figure would be right."""
    side, _, rest = rule.item.partition(" ")
    found = []
    for other, outcome in record.outcomes.items() if rule.figure.value else ():
        if other.check is rule.check and outcome and outcome.low <= rule.figure.value <= outcome.high:
            if other.item == rule.item and other.rate_class and other.rate_class != rule.rate_class:
                found.append(f"those of {other.rate_class}")
            elif other.rate_class == rule.rate_class and other.item == f"{_OTHER_SIDE.get(side)} {rest}":
                found.append(f"the {_OTHER_SIDE[side]} ones")
    return found
