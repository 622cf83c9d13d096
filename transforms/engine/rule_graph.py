"""The rules of one filing as a graph: which figure feeds which."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal

from ...model.figure import Figure
from .rules import Outcome, Rule
from .terms import CannotCompute, Replaced


def attempt(rule: Rule, replaced: Replaced, filed: Decimal | None = None) -> Outcome | None:
    try:
        return rule.test(replaced, filed)
    except CannotCompute:
        return None


class RuleGraph:
    def __init__(self, rules: Sequence[Rule]) -> None:
        self.deriving: dict[Figure, list[Rule]] = defaultdict(list)
        self.using: dict[Figure, list[Rule]] = defaultdict(list)
        self.implied: dict[tuple[Figure, int], list[Decimal]] = {}
        """The values that a figure may have had, kept for as long as no more figures are put right."""
        for rule in rules:
            if rule.role == "step":
                self.deriving[rule.figure].append(rule)
                for figure in rule.inputs:
                    self.using[figure].append(rule)
        self.steps = self._inputs_first(rule for rule in rules if rule.role == "step")

    def _inputs_first(self, rules: Iterable[Rule]) -> list[Rule]:
        order: list[Rule] = []
        seen: set[Rule] = set()
        stack = [(rule, False) for rule in reversed(list(rules))]
        while stack:
            rule, ready = stack.pop()
            if ready:
                order.append(rule)
            elif rule not in seen:
                seen.add(rule)
                stack.append((rule, True))
                stack += [
                    (earlier, False) for figure in rule.inputs for earlier in reversed(self.deriving.get(figure, ()))
                ]
        return order

    def touching(self, figure: Figure) -> list[Rule]:
        return self.deriving.get(figure, []) + self.using.get(figure, [])

    def printings(self, figure: Figure) -> list[Figure]:
        """A figure and all that rules tie to it as plain copies, the original first."""
        found, copied = [figure], set()
        for each in found:
            for rule in self.touching(each):
                if len(rule.inputs) == 1 and rule.inputs[0].value == rule.figure.value:
                    copied.add(rule.figure)
                    found += [other for other in (rule.figure, *rule.inputs) if other not in found]
        return sorted(found, key=lambda each: each in copied)

    def effect(self, figure: Figure, right: Decimal, rate_class: str | None) -> Decimal | None:
        """What a figure adds to a bill before tax, had a spreadsheet carried it all the way there."""
        as_filed, as_right = self._carry(figure, figure.value), self._carry(figure, right)
        totals = [
            rule for rule in self.steps if rule.measures_bill and rule.figure in as_filed and rule.figure in as_right
        ]
        totals.sort(key=lambda rule: (rule.rate_class != rate_class, "proposed" not in rule.item))
        return as_filed[totals[0].figure] - as_right[totals[0].figure] if totals else None

    def _carry(self, figure: Figure, value: Decimal) -> dict[Figure, Decimal]:
        values = {figure: value}
        for rule in self.steps:
            if (
                rule.figure not in values
                and not values.keys().isdisjoint(rule.inputs)
                and (outcome := attempt(rule, values))
            ):
                values[rule.figure] = rule.as_printed(outcome.expected)
        return values
