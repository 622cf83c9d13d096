"""Give every rule its verdict, so that one wrong figure makes one finding. Each must then be proved."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import combinations

from ...model.comparison import SEVERITIES, Check, Comparison, SecondReader, Verdict
from ...model.figure import Figure, round_half_up, show
from ...model.filing import Filing
from .blame import Blame, find_blame
from .explanation import by_formula, by_witnesses
from .proof import Case, Record, prove
from .proof.case import bears_out
from .rule_graph import RuleGraph, attempt
from .rules import Outcome, Rule
from .slips import slip_between
from .terms import CannotCompute, Replaced

_NONE: Replaced = {}
_MOST_COMBINED = 3


@dataclass(slots=True)
class Judgement:
    comparisons: list[Comparison] = field(default_factory=list)
    blamed: set[Figure] = field(default_factory=set)
    """Figures that are wrong in this printing alone."""


def judge(
    statements: Sequence[Rule | Comparison], filing: Filing | None = None, again: SecondReader | None = None
) -> Judgement:
    """Figures found to be misread get their `doubt` set, and OCR figures that are borne out lose their mark."""
    judge = _Judge([each for each in statements if isinstance(each, Rule)])
    judgement, made = judge.run(), [each for each in statements if isinstance(each, Comparison)]
    cases = [*judge.cases.values(), *(Case(each) for each in made if each.verdict == "differs")]
    prove(Record(filing or Filing(), judge.as_filed, again, cases))
    judgement.comparisons += made
    return judgement


@dataclass(slots=True)
class _Mistake:
    figure: Figure
    comparison: Comparison
    right: dict[Figure, Decimal]
    """The right value of the wrong figure, and of each figure that it was carried into."""


class _Judge:
    def __init__(self, rules: Sequence[Rule]) -> None:
        self.rules = rules
        self.graph = RuleGraph(rules)
        self.as_filed = {rule: attempt(rule, _NONE) for rule in rules}
        self.mistakes: list[_Mistake] = []
        self.lone: dict[Figure, Decimal] = {}
        """The right value of each wrong figure that later figures ignore."""
        self.cases: dict[int, Case] = {}
        """By the id of each one's comparison."""
        self.result = Judgement()

    def run(self) -> Judgement:
        for rule in self.graph.steps:
            if (outcome := self.as_filed[rule]) and outcome.holds:
                for figure in (rule.figure, *rule.inputs) if rule.inputs else ():
                    figure.ocr = figure.ocr and not bears_out(rule, figure)
        for rule in (*self.graph.steps, *(rule for rule in self.rules if rule.role != "step")):
            self._judge(rule)
        return self.result

    def _judge(self, rule: Rule) -> None:
        as_filed = self.as_filed[rule]
        if as_filed is None:
            return self._not_checked(rule)
        worlds = self._worlds(rule) if self.mistakes else []
        if as_filed.holds:
            self._record(rule, as_filed, _NONE)
            return self._note_carrying(rule, worlds)
        for world in worlds:
            if (mended := attempt(rule, world)) and mended.holds:
                self._record(rule, mended, world)
                return
        outcome = attempt(rule, self.lone) or as_filed
        if origin := self._explaining(rule, worlds):
            self._follows(rule, outcome, origin)
        elif rule.role == "step":
            self._blame(find_blame(rule, outcome, self.graph, self.lone), outcome)
        else:
            blame = Blame(rule.figure, rule.as_printed(outcome.expected), rule)
            self._fail(self._record(rule, outcome, self.lone), blame)

    def _worlds(self, rule: Rule) -> list[Replaced]:
        """The rule's inputs with each set of earlier mistakes put right. One may be carried here, and another not."""
        touching = [mistake for mistake in self.mistakes if not mistake.right.keys().isdisjoint(rule.inputs)]
        sizes = range(1, len(touching) + 1) if len(touching) <= _MOST_COMBINED else (1, len(touching))
        return [
            {figure: mistake.right[figure] for mistake in chosen for figure in rule.inputs if figure in mistake.right}
            for size in sizes
            for chosen in combinations(touching, size)
        ]

    def _note_carrying(self, rule: Rule, worlds: list[Replaced]) -> None:
        """A figure that holds only with a wrong input has had the mistake carried into it."""
        for mistake in self.mistakes if worlds and rule.role == "step" else ():
            if rule.figure not in mistake.right and not mistake.right.keys().isdisjoint(rule.inputs):
                outcome = attempt(rule, mistake.right)
                if outcome and not outcome.holds:
                    mistake.right[rule.figure] = rule.as_printed(outcome.expected)

    def _explaining(self, rule: Rule, worlds: list[Replaced]) -> Comparison | None:
        """The earlier finding that accounts for this rule's failure too, if one does."""
        if rule.role == "aside":
            return None
        for mistake in self.mistakes:
            if mistake.figure is rule.figure:
                return mistake.comparison
            if rule.role == "overall" and not mistake.right.keys().isdisjoint((rule.figure, *rule.inputs)):
                return mistake.comparison
            if _repeats(rule, mistake, self.lone):
                mistake.right[rule.figure] = mistake.right[mistake.figure]
                return mistake.comparison
            if rule.figure in mistake.right:
                outcomes = (attempt(rule, world, mistake.right[rule.figure]) for world in (_NONE, *worlds))
                if any(outcome and outcome.holds for outcome in outcomes):
                    return mistake.comparison
        return None

    def _record(self, rule: Rule, outcome: Outcome, replaced: Replaced) -> Comparison:
        figure, expected = rule.figure, rule.as_printed(outcome.expected)
        printed, (_, low, high, holds) = figure.printed, outcome
        verdict: Verdict = "differs" if not holds else "agrees" if expected in (printed, figure.value) else "rounding"
        filed = printed if verdict == "agrees" and not rule.exact else figure.value
        comparison = Comparison(
            rule.check, rule.rate_class, rule.item, figure.source, verdict, figure, filed, expected,
            filed if holds and filed < low else low, filed if holds and filed > high else high,
            charge_key=rule.charge_key, working=rule.working(replaced, outcome),
        )  # fmt: skip
        self.result.comparisons.append(comparison)
        return comparison

    def _not_checked(self, rule: Rule) -> None:
        figure = rule.figure
        comparison = Comparison(
            rule.check, rule.rate_class, rule.item, figure.source, "not_checked", figure, figure.printed
        )
        try:
            rule.test(_NONE)
        except CannotCompute as reason:
            comparison.message = str(reason)
        comparison.working = rule.term.named(rule.item).working(_NONE)
        self.result.comparisons.append(comparison)

    def _follows(self, rule: Rule, outcome: Outcome, origin: Comparison) -> None:
        comparison = self._record(rule, outcome, self.lone)
        comparison.verdict, comparison.cause, comparison.follows = origin.verdict, origin.cause, True
        comparison.message = f"Follows from {origin.item} at {origin.source}."
        self.cases[id(origin)].followers.append(comparison)

    def _blame(self, blame: Blame, outcome: Outcome) -> None:
        rule, figure = blame.rule, blame.figure
        comparison = self._record(rule, outcome, self.lone) if figure is rule.figure else self._record_input(blame)
        comparison.recomputed = blame.right
        if comparison.check.severity == "note":  # It must not hide a graver check that the same figure fails.
            comparison.check = _gravest(blame)
        self._fail(comparison, blame)
        right = dict.fromkeys((figure, *blame.copies), blame.right)
        self.mistakes.append(_Mistake(figure, comparison, right))
        if not blame.breaks:
            self.lone |= right
            self.result.blamed.update(right)
        if figure is not rule.figure:
            self._record(rule, rule.test(self.lone), self.lone)

    def _record_input(self, blame: Blame) -> Comparison:
        """An input has no formula. Its working is the figures that were derived from another value."""
        rule, figure = blame.rule, blame.figure
        leaves = (leaf for user in (rule, *self.graph.using[figure]) for leaf in user.term.leaves())
        name = next((leaf.name for leaf in leaves if leaf.figure is figure), None) or "input"
        witnesses = [
            {"name": other.item, "value": str(other.figure), "source": str(other.figure.source)}
            for other in blame.mends[:8]
        ]
        working = {
            "name": name,
            "value": show(blame.right, figure.places),
            "formula": "the value that these were derived from",
            "inputs": witnesses,
        }
        classes = {other.rate_class for other in blame.mends}
        check = _gravest(blame)
        comparison = Comparison(
            check, classes.pop() if len(classes) == 1 else None, name, figure.source, "differs", figure, figure.value,
            blame.right, blame.right, blame.right, working=working,
        )  # fmt: skip
        self.result.comparisons.append(comparison)
        return comparison

    def _fail(self, comparison: Comparison, blame: Blame) -> None:
        rule, figure = blame.rule, blame.figure
        unit = "%" if figure.percent else ""
        shown = figure.value if figure.printed == round_half_up(blame.right, figure.places) else figure.printed
        filed, right = (show(value, figure.places) + unit for value in (shown, blame.right))
        gap = f"{show(figure.printed)}|{show(round_half_up(blame.right, max(figure.places, rule.places or 0)))}"
        comparison.cause = f"{comparison.check.id}|{rule.cause or f'{comparison.item}|{gap}'}"
        comparison.likely_cause = rule.likely_cause if figure is rule.figure else None
        comparison.likely_cause = comparison.likely_cause or slip_between(figure.value, blame.right, figure.places)
        effect = rule.effect if rule.effect is not None else self.graph.effect(figure, blame.right, rule.rate_class)
        comparison.effect = None if effect is None else round_half_up(effect, 2)
        subject = (rule.subject if figure is rule.figure else None) or comparison.item
        sentences = [f"{subject[0].upper()}{subject[1:]} is filed as {filed}; expected {right}."]
        if figure is not rule.figure:
            sentences += by_witnesses(blame.mends)
        else:
            sentences += [rule.remark] if rule.remark else by_formula(rule, self.lone)
        comparison.message = " ".join(sentences)
        known = {each: self.lone[each] for each in rule.inputs if each in self.lone}
        self.cases[id(comparison)] = Case(comparison, blame, known)


def _gravest(blame: Blame) -> Check:
    return min((rule.check for rule in (blame.rule, *blame.mends)), key=lambda check: SEVERITIES.index(check.severity))


def _repeats(rule: Rule, mistake: _Mistake, known: Replaced) -> bool:
    """The same wrong value for the same right one, in the same class: a copy that no rule leads to."""
    first, right = mistake.comparison, mistake.right[mistake.figure]
    same = (rule.figure.printed, rule.rate_class) == (mistake.figure.printed, first.rate_class)
    if not same or rule.check is first.check:
        return False
    outcome = attempt(rule, known, right)
    return first.check.severity == "error" and outcome is not None and outcome.holds
