"""A mismatch that has yet to be proved, and the record of its document against which it is tried."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from ....model.accounting import FiledTable
from ....model.comparison import Comparison, SecondReader
from ....model.figure import Figure, Source, last_place
from ....model.filing import Filing
from ....model.tariff import Charge
from ..blame import Blame
from ..rule_graph import attempt
from ..rules import Outcome, Rule
from ..terms import Replaced, Sum


@dataclass(eq=False)
class Case:
    comparison: Comparison
    blame: Blame | None = None
    """None where words, dates or an absence are compared."""
    known: Replaced = field(default_factory=dict)
    """The right values of figures that were already shown to be wrong."""
    followers: list[Comparison] = field(default_factory=list)
    misprint: str | None = None
    """What a converter may have done to one of its figures. That says nothing of the rest of its table."""

    def __post_init__(self) -> None:
        self.cause = self.comparison.cause
        """As it was judged. A comparison that is acquitted loses its own."""

    @property
    def rule(self) -> Rule | None:
        return self.blame.rule if self.blame else None

    @property
    def figures(self) -> list[Figure]:
        """All that it rests on, the blamed one first."""
        if self.blame is None:
            return list(self.comparison.rests_on)
        rule = self.blame.rule
        inputs = (each for each in rule.inputs if each not in self.known)
        return list(dict.fromkeys((self.blame.figure, rule.figure, *inputs)))

    @property
    def is_carried(self) -> bool:
        """Later figures repeat the blamed one, or were worked from it, so it is what the filer had."""
        return bool(self.blame and (self.blame.breaks or self.blame.copies))

    @property
    def sought_in(self) -> Sequence[Source]:
        return self.rule.sought_in if self.rule else self.comparison.sought_in


def row_of(source: Source) -> tuple[object, ...]:
    return source[:3]


def is_sum_or_copy(rule: Rule) -> bool:
    return isinstance(rule.term, Sum) or not rule.term.parts


def bears_out(rule: Rule, figure: Figure, units: int = 1) -> bool:
    """A rule bears a figure out only if it would notice a change of so many units in its last place."""
    step = units * last_place(figure.places)
    changes = (figure.value + step, figure.value - step)
    outcomes = (attempt(rule, {figure: value}, value if figure is rule.figure else None) for value in changes)
    return all(outcome and not outcome.holds for outcome in outcomes)


@dataclass
class Record:
    filing: Filing = field(default_factory=Filing)
    outcomes: dict[Rule, Outcome | None] = field(default_factory=dict)
    """Of every rule, on the figures as filed."""
    again: SecondReader | None = None
    cases: list[Case] = field(default_factory=list)

    def table(self, source: Source) -> FiledTable | None:
        return self.filing.table_at(source)

    def cases_in(self, table: FiledTable | None) -> list[Case]:
        """Notes aside, since they accuse nobody."""
        return self._cases.get(table, []) if table else []

    def holding(self, figure: Figure) -> list[Rule]:
        """The rules that a figure is in, and that hold by more than being nil."""
        return self._holding.get(figure, [])

    def is_confirmed(self, figure: Figure) -> bool:
        """All but its last digit, which the rounding of its neighbours may hide."""
        return any(rule.inputs and bears_out(rule, figure, 10) for rule in self.holding(figure))

    def adds_rows(self, rule: Rule) -> bool:
        """Its check says so, or it is a sum of all the rows that were read in a stretch of its own table."""
        table, rows = self.table(rule.figure.source), {row_of(each.source) for each in rule.inputs}
        if rule.adds_rows or table is None or len(rows) < 2 or not isinstance(rule.term, Sum):
            return rule.adds_rows
        return rows == {row_of(each) for each in self.stretch(rule, table) if self.beside([each])}

    def stretch(self, rule: Rule, table: FiledTable) -> list[Source]:
        """The lines with amounts above a sum, as far as the first that it adds and any unread ones before that."""
        rows, lines = {row_of(each.source) for each in rule.inputs}, table.amounts_at
        end = next((at for at, line in enumerate(lines) if row_of(line) == row_of(rule.figure.source)), 0)
        start = next((at for at, line in enumerate(lines) if row_of(line) in rows), end)
        while start and not self.beside([lines[start - 1]]):
            start -= 1
        return list(lines[start:end])

    def is_derived(self, figure: Figure) -> bool:
        return figure in self._derived

    def is_tried(self, figure: Figure, apart_from: Figure) -> bool:
        rules = (rule for rule, outcome in self.outcomes.items() if outcome and figure in (rule.figure, *rule.inputs))
        return any(apart_from not in (rule.figure, *rule.inputs) for rule in rules)

    def figures_in(self, table: FiledTable) -> list[Figure]:
        return self._figures.get(table, [])

    def charges_in(self, table: FiledTable) -> list[Charge]:
        return [charge for charge in self.charges if self.table(charge.source) is table]

    def beside(self, sources: Iterable[Source]) -> list[Figure]:
        """Every figure on these rows."""
        return [figure for row in dict.fromkeys(map(row_of, sources)) for figure in self._rows.get(row, ())]

    @cached_property
    def charges(self) -> list[Charge]:
        return [charge for tariff in self.filing.tariffs for charge in tariff.charges]

    @cached_property
    def charge_of(self) -> dict[Figure, Charge]:
        return {charge.rate: charge for charge in self.charges if charge.rate}

    @cached_property
    def volumes(self) -> set[Figure | None]:
        """Those of its bills. None is ever negative."""
        return {side.volume for bill in self.filing.bills for line in bill.lines for side in line.sides.values()}

    @cached_property
    def _cases(self) -> dict[FiledTable | None, list[Case]]:
        cases = defaultdict(list)
        for case in (case for case in self.cases if case.comparison.check.severity != "note"):
            cases[self.table(case.comparison.source)].append(case)
        return cases

    @cached_property
    def _derived(self) -> set[Figure]:
        return {rule.figure for rule in self.outcomes}

    @cached_property
    def _holding(self) -> dict[Figure, list[Rule]]:
        rules = defaultdict(list)
        for rule, outcome in self.outcomes.items():
            if (
                outcome
                and outcome.holds
                and rule.role != "overall"
                and any(e.value for e in (rule.figure, *rule.inputs))
            ):
                for figure in (rule.figure, *rule.inputs):
                    rules[figure].append(rule)
        return rules

    @cached_property
    def _figures(self) -> dict[FiledTable | None, list[Figure]]:
        figures = defaultdict(list)
        for figure in dict.fromkeys(self.filing.figures()):
            figures[self.table(figure.source)].append(figure)
        return figures

    @cached_property
    def _rows(self) -> dict[object, list[Figure]]:
        figures = defaultdict(list)
        for figure in dict.fromkeys(self.filing.figures()):
            figures[row_of(figure.source)].append(figure)
        return figures
