"""Foot a table of no known kind: find its own arithmetic, and hold each figure against it."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal

from ....model.accounting import FiledTable
from ....model.comparison import Comparison, SecondReader
from ....model.figure import Figure, last_place
from ....model.filing import Filing
from ....model.tables.grid import Grid
from ....model.workbook import Address, Workbook
from ...engine.explanation import by_formula
from ...engine.judge import judge
from ...engine.rules import Rule, define
from ...engine.terms import Term, exact, shown, total, within
from ..summary.totals import TOTAL as QUOTED_TOTAL
from .axes import Amount, Axis, Relation, Series, axes_of
from .breaks import is_close, is_firm, is_lone, is_near, is_of_another_nature, is_one_digit, line_in_gap
from .culprit import Culprit, Place, Printings, culprit_of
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
_MOST_BROKEN = 100
_AMISS = ("differs", "doubtful")
_COUNTED = {-1: "leaves out {}", 1: "counts {} twice", -2: "takes {} with the wrong sign"}


def foot_tables(filing: Filing, judged: Sequence[Comparison], again: SecondReader | None) -> list[Comparison]:
    """A total of quoted figures that is out because of a figure named here follows from that."""
    printings, found = printings_in(filing.tables), []
    for at, table in enumerate(filing.tables):
        found += foot(table, filing.tables[max(0, at - 1) : at + 3], printings, again, filing.workbook)
    named = {(str(e.source), str(e.figure)): e for e in found if e.verdict == "differs" and not e.follows}
    for own in (each for each in judged if named and each.check is QUOTED_TOTAL and each.verdict in _AMISS):
        figures = {
            (str(own.source), str(own.figure)),
            *((e["source"], e["value"]) for e in own.working.get("inputs", ()) if "source" in e),
        }
        if first := next((named[each] for each in named if each in figures), None):
            own.follows, own.cause, own.message = True, first.cause, f"Follows from {first.item} at {first.source}."
    return found


def printings_in(tables: Iterable[FiledTable]) -> Counter[Decimal]:
    return Counter(figure.size for table in tables if table.grid for figure in table.grid.figures())


def foot(
    table: FiledTable,
    neighbours: Sequence[FiledTable],
    printings: Printings,
    again: SecondReader | None = None,
    workbook: Workbook | None = None,
) -> list[Comparison]:
    """Each table is judged by itself, so that the time goes with the number of cells."""
    statements = list(statements_of(table.grid, printings, workbook)) if table.grid else []
    if not statements:
        return []
    table.adds_up = any(isinstance(each, Rule) and each.test({}).holds for each in statements) or None
    return judge(statements, Filing(tables=[table, *(e for e in neighbours if e is not table)]), again).comparisons


def statements_of(grid: Grid, printings: Printings, workbook: Workbook | None = None) -> Iterator[Rule | Comparison]:
    holding, broken = _places(grid)
    yield from map(_rule, holding)
    broken = [each for each in broken if not _has_its_own_formula(each, workbook)]
    by_figure: dict[Figure, list[Place]] = defaultdict(list)
    for place in (*holding, *broken) if broken else ():
        for figure in place.trial.figures:
            by_figure[figure].append(place)
    told: list[Place] = []
    for place in sorted(broken, key=lambda place: -place.relation.evidence)[:_MOST_BROKEN]:
        if not any(place.trial is each.trial for each in told):
            culprit = culprit_of(place, by_figure, printings)
            statements = [] if _is_otherwise_summed(place, by_figure, culprit) else list(_broken(place, culprit))
            told += culprit.mends if statements else []
            yield from statements


def _has_its_own_formula(place: Place, workbook: Workbook | None) -> bool:
    """It says how the figure is worked better than any guess. Where it cannot be read, a sum is still footed."""
    address = Address.of(place.trial.result.figure.source)
    if not (workbook and address and workbook.formula(address)):
        return False
    return not workbook.not_recalculable or place.relation.form != "sum"


def _is_otherwise_summed(place: Place, by_figure: Mapping[Figure, list[Place]], culprit: Culprit) -> bool:
    """A line of totals that adds up need not also follow a relation that no words state."""
    figure = place.trial.result.figure
    sums = (e for e in by_figure[figure] if e.relation.form == "sum" and e.trial.result.figure is figure)
    return not (place.relation.stated or culprit.crosses(place)) and any(each.trial.holds for each in sums)


def _places(grid: Grid) -> tuple[list[Place], list[Place]]:
    """Where the table's relations hold, and where they break."""
    down, across = axes_of(grid)
    downward = relations_of(down)
    crosswise = relations_of(across, _totals(down, downward))
    if (totals := _totals(across, crosswise)) and any(each.is_percent for each in down.series):
        downward = relations_of(down, totals)
    holding, broken = [], []
    for axis, own, crossing in ((down, downward, crosswise), (across, crosswise, downward)):
        for relation in own:
            trials = (each for each in relation.trials if each.holds or relation.is_cut_short(each))
            holding += [Place(axis, relation, each) for each in trials if any(figure.value for figure in each.figures)]
        for relation in (*own, *unproved_totals(axis, own)):
            trials = (each for each in relation.failures if not is_of_another_nature(relation, each, axis, crossing))
            broken += [Place(axis, relation, each) for each in trials]
    return holding, broken


def _totals(axis: Axis, relations: Sequence[Relation]) -> list[int]:
    sums = {each.result for each in relations if each.form == "sum"}
    return [at for at, each in enumerate(axis.series) if each in sums][-3:]


def _broken(place: Place, culprit: Culprit) -> Iterator[Rule | Comparison]:
    _, relation, trial = place
    is_sum = relation.form == "sum"
    line = line_in_gap(trial) if is_sum and len(trial.operands) > 1 and not culprit.mends else None
    rule = _rule(place, trial.result.figure if line else culprit.figure)
    if line:
        rule.suspects = [(rule.figure.value, f"a sum that {_COUNTED[line[1]].format(_quoted(line[0]))}")]
    elif culprit.ground and (culprit.mends or culprit.figure is not trial.result.figure):
        rule.remark = " ".join([*by_formula(rule, {}), culprit.ground])
    is_telling = is_sum and bool(line or is_one_digit(trial))
    is_crossed = culprit.crosses(place) and any(each.relation.witnesses for each in (place, *culprit.mends))
    firm = bool(relation.witnesses) and is_firm(relation)
    is_sure = firm and (is_telling or not is_sum or is_near(trial) or is_lone(relation, trial))
    is_sure = is_sure or (relation.stated and trial.result.figure.confirmed)
    if is_crossed or is_sure or (len(relation.failures) == 1 and (is_telling or is_close(relation, trial))):
        yield rule
    elif relation.stated and (firm or is_near(trial)):
        rule = _rule(place)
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


def _rule(place: Place, subject: Figure | None = None) -> Rule:
    """For the relation's result, or solved for another of its figures."""
    axis, relation, trial = place
    cells = [(relation.result, trial.at, trial.result), *((o.series, o.place(trial.at), e) for o, e in trial.operands)]
    names = [_name(axis, *cell) for cell in cells]
    terms = [(shown if cell[2].slack else exact)(cell[2].figure, name) for cell, name in zip(cells, names, strict=True)]
    at = trial.figures.index(subject or trial.result.figure)
    is_sum, figure = relation.form == "sum", trial.figures[at]
    term = _sum(terms, [-1, *(o.sign for o, _ in trial.operands)], at) if is_sum else _ratio(relation, terms, at)
    if relation.is_cut_short(trial):
        unit = last_place(figure.places + 2) / 2
        term = within(term, unit, unit)
    check = RATIO if not is_sum else OPENING if relation.operands[0].back else SUM
    return Rule(
        check, None, names[at], figure, term, adds_rows=axis.is_down and check is SUM and not at, is_placed=True
    )


def _sum(terms: Sequence[Term], signs: Sequence[int], at: int) -> Term:
    """With their signs, the terms come to nil."""
    others = [
        (term, sign != signs[at]) for place, (term, sign) in enumerate(zip(terms, signs, strict=True)) if place != at
    ]
    return total(term if adds else -term for term, adds in others)


def _ratio(relation: Relation, terms: Sequence[Term], at: int) -> Term:
    result, one, other = terms
    scale = Decimal(str(relation.scale))
    if not at:
        term = one * other if relation.form == "product" else one / other
        term = term - 1 if relation.form == "change" else term
        return term if scale == 1 else term * scale
    result = result if scale == 1 else result / scale
    ratio = result + 1 if relation.form == "change" else result
    if relation.form == "product":
        return ratio / (other if at == 1 else one)
    return ratio * other if at == 1 else one / ratio
