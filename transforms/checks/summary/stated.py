"""Hold a figure that a summary states against the figures that it could rightly be."""

from collections.abc import Sequence

from ....model.comparison import Check
from ....model.tables.summary import Direction, FigureClaim
from ...engine.rules import Rule
from ...engine.terms import Term, value_of
from ..figures import holds


def stated_rule(
    check: Check, claim: FigureClaim, name: str, readings: Sequence[Term], cause: str | None = None
) -> Rule:
    """The rule for the first reading that holds; if none does, for the first, which is the likeliest meant."""
    figure, direction = claim.stated, claim.direction
    item = f"{name} in the manager's summary" + (", as a decrease," if direction == "down" else "")
    rules = [
        Rule(check, claim.rate_class, item, figure, term, role="overall", unsigned=not direction, cause=cause)
        for term in (_as_worded(reading, direction) for reading in readings)
    ]
    return next((rule for rule in rules if holds(check, figure, rule.term)), rules[0])


def _as_worded(term: Term, direction: Direction | None) -> Term:
    """A decrease of 0.5% is -0.5%, and a figure in brackets may have either sign."""
    negative = (value_of(term) or 0) < 0
    return -term if direction == "down" or (direction == "unknown" and negative) else term
