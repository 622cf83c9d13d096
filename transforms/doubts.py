"""Tell a bad read from a filer's mistake."""

from collections.abc import Mapping
from decimal import ROUND_DOWN

from ..model.figure import MOST_PLACES, Figure, last_place, round_half_up, show
from .blame import Blame
from .rule_graph import attempt
from .rules import Outcome, Rule
from .terms import Replaced


def doubt_about(blame: Blame, known: Replaced) -> str | None:
    """Why a failure may be our reading and not the filer's mistake."""
    rule, figure = blame.rule, blame.figure
    if figure.doubt:
        return figure.doubt
    if unsure := next(
        (other for other in rule.inputs if other is not figure and other.doubt and other not in known), None
    ):
        return f"an input at {unsure.source} is in doubt: {unsure.doubt}"
    if figure.ocr or any(other.ocr for other in rule.inputs):
        return "it rests on OCR that no other figure bears out"
    if figure.source.converted and figure is rule.figure:
        lost = rule.unsigned and blame.right < 0 and not blame.worked_with
        if lost and (outcome := attempt(rule, known, -figure.value)) and outcome.holds:
            return "its accounting minus was lost in the text"
        if (
            figure.places < (rule.places or 0)
            and blame.right.quantize(last_place(figure.places), ROUND_DOWN) == figure.value
        ):
            return "its last digits are clipped"
    if figure.suspect and not blame.breaks:
        return f"its table is damaged, and the other figures point to {show(round_half_up(blame.right, MOST_PLACES))}"
    return None


def caution_about(blame: Blame, as_filed: Mapping[Rule, Outcome | None]) -> str | None:
    """Why a finding in extracted text, with no sign of damage around it, may still be the converter's doing."""
    rule, figure = blame.rule, blame.figure
    if not figure.source.converted or blame.worked_with:
        return None
    if blame.right == -figure.value < 0:
        return "Extracted text can lose a minus, so check the original page."
    if figure is rule.figure and rule.check.id.startswith("bill."):
        for other, outcome in as_filed.items():
            if outcome and outcome.holds and other.figure.value == blame.right and _is_reprint(other, rule):
                twin = other.figure
                return f"The table is printed again at {twin.source} with {twin}, so check the original page."
    return None


def _is_reprint(one: Rule, other: Rule) -> bool:
    same = (one.check, one.rate_class, one.item) == (other.check, other.rate_class, other.item)
    return same and [figure.value for figure in one.inputs] == [figure.value for figure in other.inputs]


def bears_out(rule: Rule, figure: Figure) -> bool:
    """A rule bears a figure out only if it would notice the least change in it."""
    for step in (last_place(figure.places), -last_place(figure.places)):
        changed = figure.value + step
        outcome = attempt(rule, {figure: changed}, changed if figure is rule.figure else None)
        if outcome is None or outcome.holds:
            return False
    return True
