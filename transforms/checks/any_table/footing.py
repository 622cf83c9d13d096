"""Foot a table of no known kind: find its own arithmetic, and hold each figure against it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal

from ....model.accounting import FiledTable
from ....model.comparison import Comparison, SecondReader
from ....model.figure import Figure, last_place
from ....model.filing import Filing
from ....model.tables.grid import Grid
from ...engine.judge import judge
from ...engine.rules import Rule, define
from ...engine.terms import Term, exact, shown, total, within
from .axes import Amount, Axis, Relation, Series, Trial, axes_of
from .breaks import is_cut_short, is_firm, is_near, is_of_another_nature, is_one_digit, line_in_gap
from .search import relations_of, unproved_totals

SUM = define(
    "table.sum",
    "warning",
    "A total or a difference in a table of no known kind",
    "The table's other rows or columns, or its words, show which lines it adds or takes off.",
)
RATIO = define(
    "table.ratio",
    "warning",
    "A product, quotient, share or percent change in a table of no known kind",
    "The table's other rows or columns show which two figures it is worked from.",
)
OPENING = define(
    "table.opening",
    "warning",
    "An opening balance in a table of no known kind",
    "It is the closing balance of the period before, as in the table's other periods.",
)
_COUNTED = {-1: "leaves out {}", 1: "counts {} twice", -2: "takes {} with the wrong sign"}


def foot_tables(filing: Filing, again: SecondReader | None) -> Iterator[Comparison]:
    """Each is judged by itself, between its neighbours, so that the time goes with the number of cells."""
    for at, table in enumerate(filing.tables):
        if table.grid and (statements := list(_statements(table.grid))):
            table.adds_up = any(isinstance(each, Rule) and each.test({}).holds for each in statements) or None
            yield from judge(statements, _alone(table, filing.tables[max(0, at - 1) : at + 2]), again).comparisons


def _alone(table: FiledTable, neighbours: list[FiledTable]) -> Filing:
    return Filing(tables=[table, *(each for each in neighbours if each is not table)])


def _statements(grid: Grid) -> Iterator[Rule | Comparison]:
    down, across = axes_of(grid)
    downward = relations_of(down)
    sums = [each.result for each in downward if each.form == "sum"]
    crosswise = relations_of(across, [at for at, each in enumerate(down.series) if each in sums][-3:])
    totals = [at for at, each in enumerate(across.series) if any(r.result is each for r in crosswise)][-3:]
    if totals and any(each.is_percent for each in down.series):
        downward = relations_of(down, totals)
    sides = [(across, crosswise, downward), (down, downward, crosswise)]
    doubted = [
        (axis, relation, trial)
        for axis, own, crossing in sides
        for relation in (*own, *unproved_totals(axis, own))
        for trial in relation.failures
        if not is_cut_short(relation, trial) and not is_of_another_nature(relation, trial, axis, crossing)
    ]
    crossed = {True: Counter[Figure](), False: Counter[Figure]()}
    for axis, relation, trial in doubted:
        crossed[axis.is_down].update(trial.figures if relation.witnesses else ())
    for axis, own, _ in sides:
        for relation in own:
            holding = (each for each in relation.trials if each.holds or is_cut_short(relation, each))
            yield from (_rule(axis, relation, each) for each in holding if any(f.value for f in each.figures))
    for axis, relation, trial in doubted:
        is_crossed = any(crossed[not axis.is_down][figure] for figure in trial.figures)
        yield from _broken(axis, relation, trial, is_crossed)


def _broken(axis: Axis, relation: Relation, trial: Trial, is_crossed: bool) -> Iterator[Rule | Comparison]:
    """`is_crossed`: one of its figures also breaks a relation that runs the other way."""
    rule, is_sum = _rule(axis, relation, trial), relation.form == "sum"
    line = line_in_gap(trial) if is_sum and len(trial.operands) > 1 else None
    if line:
        rule.suspects = [(rule.figure.value, f"a sum that {_COUNTED[line[1]].format(_quoted(line[0]))}")]
    is_telling = is_sum and bool(line or is_one_digit(trial))
    firm = bool(relation.witnesses) and is_firm(relation)
    if relation.witnesses and (is_crossed or (firm and (is_telling or not is_sum or is_near(trial)))):
        yield rule
    elif is_telling and len(relation.failures) == 1 and (relation.stated or relation.witnesses):
        yield rule
    elif relation.stated and (firm or is_near(trial)):
        outcome, figure = rule.test({}), rule.figure
        yield Comparison(
            rule.check, None, rule.item, figure.source, "doubtful", figure, figure.value,
            rule.as_printed(outcome.expected), working=rule.working({}, outcome), lacks="borne out",
            message="too little else in its table shows that it is worked from these figures",
        )  # fmt: skip


def _quoted(label: str) -> str:
    return f'"{label[:60]}"'


def _name(axis: Axis, series: Series, at: int, amount: Amount) -> str:
    row, column = (series, axis.crossing[at]) if axis.is_down else (axis.crossing[at], series)
    where = f" under {_quoted(column.label)}" if column.label else ""
    return (_quoted(row.label) if row.label else f"the figure at {amount.figure.source}") + where


def _rule(axis: Axis, relation: Relation, trial: Trial) -> Rule:
    terms = []
    for operand, amount in trial.operands:
        term = (shown if amount.slack else exact)(
            amount.figure, _name(axis, operand.series, operand.place(trial.at), amount)
        )
        terms.append(term if operand.sign > 0 else -term)
    term, figure = _term(relation, terms), trial.result.figure
    if not trial.holds and is_cut_short(relation, trial):
        unit = last_place(figure.places + 2 * figure.percent) / 2
        term = within(term, unit, unit)
    is_sum = relation.form == "sum"
    check = RATIO if not is_sum else OPENING if relation.operands[0].back else SUM
    item = _name(axis, relation.result, trial.at, trial.result)
    return Rule(check, None, item, figure, term, adds_rows=is_sum and axis.is_down and check is SUM)


def _term(relation: Relation, terms: Sequence[Term]) -> Term:
    if relation.form == "sum":
        return total(terms)
    one, other = terms
    term = one * other if relation.form == "product" else one / other
    term = term - 1 if relation.form == "change" else term
    return term if relation.scale == 1 else term * Decimal(str(relation.scale))
