"""When a rule fails, decide which of its figures is the wrong one.

A filing prints most figures more than once, so each explanation can be tried against the rest of it. The rule's own
figure is blamed, unless replacing one input mends more rules and breaks none.
"""

from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property

from ...model.figure import Figure, last_place, round_half_up
from .rule_graph import RuleGraph, attempt
from .rules import Outcome, Rule
from .slips import slip_between
from .terms import Replaced

_MOST_TRIED = 6


@dataclass(eq=False)
class Blame:
    figure: Figure
    right: Decimal
    rule: Rule
    copies: list[Figure] = field(default_factory=list)
    """Later printings of the same wrong value, where all of them are blamed together."""
    mends: list[Rule] = field(default_factory=list)
    """The rules that fail as filed, and hold once the figure is put right."""
    breaks: list[Rule] = field(default_factory=list)
    """The rules that hold only with the figure as filed: the mistake was carried into them."""
    worked_with: bool = False
    """Later arithmetic uses the figure as filed, so the filer's spreadsheet held it too. A mere copy proves less."""

    @property
    def witnesses(self) -> int:
        """A table that is printed twice says the same thing twice, which is no second witness."""
        return len({(rule.check, rule.rate_class, rule.item, rule.figure.value) for rule in self.mends})

    @cached_property
    def is_slip(self) -> bool:
        return slip_between(self.figure.printed, self.right, self.figure.places) is not None

    @property
    def is_dropped(self) -> bool:
        """An amount is more often left at zero than made up."""
        return not self.figure.value and bool(self.right)

    @property
    def is_rounder(self) -> bool:
        """Put right, it would be a round number, as an exemption of 15,000,000 is."""
        filed, right = (len(value.normalize().as_tuple().digits) for value in (self.figure.value, self.right))
        return right <= 2 and filed >= right + 2 and abs(self.right) >= 1000


def find_blame(rule: Rule, outcome: Outcome, graph: RuleGraph, known: Replaced) -> Blame:
    own = _own(rule, outcome, graph, known)
    if rule.is_placed or rule.figure.doubt or (rule.unsigned and own.right == -rule.figure.value):
        return own
    rivals = [blame for figure in rule.inputs if figure not in known and (blame := _rival(figure, rule, graph, known))]
    # If it explains as much, one mistake carried onward is likelier than several printings of one, or a strange input.
    explained = _explained(own, graph, known)
    rivals = [
        blame for blame in rivals if len(blame.mends) > explained or not (blame.copies or own.is_slip > blame.is_slip)
    ]
    return max((own, *rivals), key=lambda blame: _likelihood(blame, own, rivals))


def _likelihood(blame: Blame, own: Blame, rivals: list[Blame]) -> tuple[int, ...]:
    """The one ordering of explanations, the weightiest ground first. Of equals, the rule's own figure is blamed."""
    rule, is_input = own.rule, blame is not own
    explains_itself = not is_input and rule.likely_cause is not None
    is_telling = is_input and ((blame.is_rounder and blame.is_slip) or (blame.is_dropped and len(rivals) == 1))
    # A slip in an input that nothing else uses is likelier than a strange figure carried onward.
    is_lone_slip = is_input and [each for each in rivals if each.is_slip] == [blame] and not own.is_slip
    is_likelier = is_lone_slip and bool(own.breaks) and rule.check.severity == "error"
    shaky = _is_shaky(blame.figure)
    return blame.witnesses, explains_itself, shaky, is_telling, is_likelier, not is_input, blame.is_slip


def _explained(blame: Blame, graph: RuleGraph, known: Replaced) -> int:
    """The rules that it mends, and those that fail for a figure into which it was carried."""
    later = (other for carried in blame.breaks for other in graph.deriving[carried.figure] if other not in blame.mends)
    return len(blame.mends) + sum(bool((outcome := attempt(other, known)) and not outcome.holds) for other in later)


def _own(rule: Rule, outcome: Outcome, graph: RuleGraph, known: Replaced) -> Blame:
    """Where the inputs hide digits, the figures derived from this one say which value in the range it had."""
    figure = rule.figure
    values = [rule.as_printed(outcome.expected)]
    values += [value for value in _implied(figure, graph, known) if outcome.low <= value <= outcome.high]
    cases = [_weigh([figure], value, rule, graph, known) for value in dict.fromkeys(values)]
    return max(cases, key=lambda blame: (len(blame.mends), blame.is_slip))


def _implied(figure: Figure, graph: RuleGraph, known: Replaced) -> list[Decimal]:
    """The values that the failing rules which use a figure would have it take."""
    if (figure, len(known)) not in graph.implied:
        tried = ((other, attempt(other, known)) for other in graph.using.get(figure, ()))
        failing = [other for other, outcome in tried if outcome and not outcome.holds]
        values = (value for other in failing[:_MOST_TRIED] for value in _solve(figure, other, known))
        graph.implied[figure, len(known)] = list(dict.fromkeys(values))
    return graph.implied[figure, len(known)]


def _is_shaky(figure: Figure) -> bool:
    return bool(figure.doubt or figure.suspect or figure.ocr)


def _weigh(figures: list[Figure], right: Decimal, rule: Rule, graph: RuleGraph, known: Replaced) -> Blame:
    """Try a value for a figure, and for any copies of it that follow in the list."""
    figure, *copies = figures
    blame = Blame(figure, right, rule, copies)
    replaced = {**known, **dict.fromkeys(figures, right)}
    for other in dict.fromkeys(other for each in figures for other in graph.touching(each)):
        before, after = attempt(other, known), attempt(other, replaced, right if other.figure in figures else None)
        if before and after and before.holds != after.holds:
            (blame.mends if after.holds else blame.breaks).append(other)
    blame.worked_with = any(
        _is_worked_with(other, graph, set()) for other in blame.breaks if other.figure is not figure
    )
    return blame


def _is_worked_with(rule: Rule, graph: RuleGraph, seen: set[Rule]) -> bool:
    """Whether a rule that holds as filed is arithmetic, or a copy that leads to some."""
    if rule in seen or not ((outcome := attempt(rule, {})) and outcome.holds):
        return False
    seen.add(rule)
    return len(rule.inputs) > 1 or any(
        _is_worked_with(later, graph, seen) for later in graph.using.get(rule.figure, ())
    )


def _rival(figure: Figure, rule: Rule, graph: RuleGraph, known: Replaced) -> Blame | None:
    """The best case for an input being the wrong figure, if there is any."""
    cases = []
    for value in _implied(figure, graph, known):
        if (outcome := attempt(rule, {**known, figure: value})) and outcome.holds:
            blame = _weigh([figure], value, rule, graph, known)
            if blame.breaks and len(printings := graph.printings(figure)) > 1:
                # A wrong figure is wrong however often it is printed, but it takes two witnesses to say so.
                everywhere = _weigh(printings, value, rule, graph, known)
                blame = everywhere if len(everywhere.mends) > 1 else blame
            cases += [] if blame.breaks else [blame]
    return max(cases, key=lambda blame: (len(blame.mends), blame.is_slip), default=None)


def _solve(figure: Figure, rule: Rule, known: Replaced) -> list[Decimal]:
    """Values of an input, at its printed decimals, near the one at which the rule would hold. By the secant method."""
    unit = last_place(figure.places)

    def gap(value: Decimal) -> Decimal | None:
        outcome = attempt(rule, {**known, figure: value})
        return outcome.expected - rule.figure.value if outcome else None

    last, value = figure.value + max(abs(figure.value) / 4, 100 * unit), figure.value
    last_gap = gap(last)
    for _ in range(4):
        this_gap = gap(value)
        if not this_gap or last_gap is None or this_gap == last_gap:
            break
        last, last_gap, value = value, this_gap, value - this_gap * (value - last) / (this_gap - last_gap)
    value = round_half_up(value, figure.places)
    return [near for near in (value, value - unit, value + unit) if near != figure.value]
