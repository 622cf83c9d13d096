"""What the checks of all topics share: holding one printed figure against another, or against a term."""

from collections.abc import Callable, Iterable

from ...model.comparison import Check, Comparison
from ...model.figure import Figure, last_place
from ..engine.rule_graph import attempt
from ..engine.rules import Rule
from ..engine.terms import Term, exact, shown, within

Statement = Rule | Comparison


def as_copied(original: Figure | None, name: str, copy: Figure) -> Term:
    """Two printings of one value hide the same digits, so only a coarser original leaves its copy any room."""
    return to_display(copy, (shown if original and original.places < copy.places else exact)(original, name))


def to_display(figure: Figure, term: Term) -> Term:
    """Hold a workbook's cell to the digits that it displays, where the term cannot vouch for those that it hides."""
    if figure.value == figure.printed:
        return term
    room = last_place(figure.places + 2 * figure.percent) / 2
    return within(term, room, room)


def holds(check: Check, figure: Figure | None, term: Term) -> bool:
    outcome = attempt(Rule(check, None, "", figure, term), {}) if figure else None
    return bool(outcome and outcome.holds)


def all_hold(rules: Iterable[Rule]) -> bool:
    """On the figures as filed. A rule that lacks its inputs does not fail."""
    return all(outcome.holds for rule in rules if (outcome := attempt(rule, {})))


def hides_nothing(check: Check, results: Iterable[tuple[Figure | None, Term]]) -> Callable[[Figure | None, str], Term]:
    """How to take a typed rate, given results worked from it as printed: exactly, if one of them bears that out."""
    return exact if any(holds(check, figure, term) for figure, term in results) else shown


def down_the_table(sums: list[Rule]) -> list[Rule]:
    for rule in sums:
        rule.adds_rows = True
    return sums
