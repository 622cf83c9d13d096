"""From one approved tariff to the next, each rate moved with the others of its kind."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from ...model.comparison import Comparison
from ...model.figure import show
from ...model.history import Implied
from ..engine.rules import skipped
from .adjustment import Adjustment, Move, prevailing, shared_by
from .checks import MOVEMENT
from .cross_checks import CrossChecks
from .schedules import Schedule, common_rates, is_successive

COMPONENTS = {
    "service_charge": "distribution",
    "distribution_volumetric": "distribution",
    "network": "network",
    "connection": "connection",
}
_ALL_FIXED_FROM = 2016
_EMBEDDED_UNTIL = 2010
"""Until this year's tariff, adders and low voltage rates were inside the distribution rates, and did not move alike."""
_BY_FORMULA = Adjustment(Decimal("-0.05"), Decimal("0.08"))
"""The price cap has not been outside this range. A move beyond it comes from a review of costs."""
_PLAIN_SLIPS = ("a slipped decimal point", "a wrong sign")


@dataclass(slots=True)
class _Step:
    """One component, from one tariff to the next."""

    book: CrossChecks
    old: Schedule
    new: Schedule
    component: str
    moves: list[Move]
    usual: Adjustment
    rebased: bool

    def is_odd(self, move: Move) -> bool:
        return not move.range.meets(self.usual)

    def class_of(self, move: Move) -> list[Move]:
        return [other for other in self.moves if other.new.rate_class == move.new.rate_class]


def check_movement(book: CrossChecks, old: Schedule, new: Schedule) -> list[Implied]:
    def skip(item: str, lacking: str) -> None:
        first = next(new.rates())
        book.add(first.document_id, skipped(MOVEMENT, None, item, first.source, lacking))

    if not is_successive(old.effective_on, new.effective_on):
        skip("movement of the rates", f"the approved tariffs between {old.effective_on} and {new.effective_on}")
        return []
    pairs = list(common_rates(new, old))
    # Loss factors are set only when rates are rebased.
    rebased = any(now.charge_key == "loss_factor" and now.rate != then.rate for now, then in pairs)
    components: dict[str, list[Move]] = defaultdict(list)
    for move in (Move(then, now) for now, then in pairs):
        if _is_comparable(move):
            components[COMPONENTS[move.new.charge_key]].append(move)
    implied: list[Implied] = []
    for component, moves in components.items():
        usual = prevailing([move for move in moves if not _going_fixed(move, old, new)])
        implied += _implied(old, new, component, moves, usual)
        if usual is None:
            skip(f"movement of the {component} rates", "an adjustment that most of them share, as after a rebasing")
            continue
        by_costs = component == "distribution" and (rebased or not usual.meets(_BY_FORMULA))
        step = _Step(book, old, new, component, moves, usual, by_costs)
        for move in moves:
            _check_move(step, move)
    return implied


def _is_comparable(move: Move) -> bool:
    old, new = move
    return (
        new.charge_key in COMPONENTS
        and new.class_key not in (None, "microfit")
        and "ev_charging" not in new.applies_to  # It is a share of another rate, and is checked as that.
        and (old.unit, old.per_30_days) == (new.unit, new.per_30_days)
        and not (old.doubt or new.doubt)
        and old.value > 0
    )


def _going_fixed(move: Move, old: Schedule, new: Schedule) -> bool:
    """A residential class whose volumetric rate fell, or went, while its service charge rose by more than inflation."""
    if move.new.class_key != "residential" or new.year < _ALL_FIXED_FROM:
        return False
    before, after = (
        {rate.charge_key: rate.value for rate in schedule.classes[line.rate_class].values() if rate.rate}
        for schedule, line in ((old, move.old), (new, move.new))
    )
    fixed, volumetric = "service_charge", "distribution_volumetric"
    return (
        COMPONENTS[move.new.charge_key] == "distribution"
        and after.get(volumetric, 0) < before.get(volumetric, 0)
        and after.get(fixed, 0) > before.get(fixed, 0) * Decimal("1.05")
    )


def _implied(
    old: Schedule, new: Schedule, component: str, moves: Sequence[Move], usual: Adjustment | None
) -> Iterator[Implied]:
    for name in dict.fromkeys(move.new.rate_class for move in moves):
        own = [move for move in moves if move.new.rate_class == name]
        span, line = shared_by(own), own[0].new
        value = span and (usual.value if usual and span.low <= usual.value <= span.high else span.value)
        yield Implied(
            line.document_id, new.territory, new.kind, new.effective_on, old.effective_on, name, line.class_key,
            component, value, span and span.low, span and span.high, usual and usual.value,
        )  # fmt: skip


def _check_move(step: _Step, move: Move) -> None:
    book, (old, new), usual = step.book, move, step.usual
    expected, percent = move.adjusted(usual.value), f"{show(usual.value * 100)}%"
    witnesses = [other for other in step.moves if other is not move and not step.is_odd(other)]
    evidence = [book.leaf(each.new, f"{each.new.rate_class}, from {each.old.shown} to") for each in witnesses[:4]]
    working = {
        "name": new.description,
        "value": show(expected, move.places),
        "formula": f"previous rate x (1 + adjustment), rounded to {move.places} decimals",
        "inputs": [
            book.leaf(old, "previous rate"),
            {"name": "adjustment", "value": percent, "formula": "the move that these share", "inputs": evidence},
        ],
    }
    low, high = move.adjusted(usual.low), move.adjusted(usual.high)
    if not step.is_odd(move):
        low, high = min(low, new.value), max(high, new.value)
    comparison = book.hold(MOVEMENT, new, expected, working, (low, high))
    if comparison.verdict != "differs":
        return
    moved = "stayed at" if new.rate == old.rate else f"moved {new.value / old.value - 1:+.2%}, from {old.shown} to"
    comparison.message = (
        f"{new.description} for {new.rate_class} {moved} {new.shown} since {step.old.effective_on} "
        f"({book.cite(old)}). {len(witnesses)} other {step.component} rates moved by {percent}, "
        f"which would make it {working['value']}."
    )
    if new.rate == old.rate:
        comparison.likely_cause = "last year's rate"
    origin = book.known_wrong(step.new, new) or book.origin(book.line(step.new, new), book.line(step.old, old))
    origin = origin or book.known_wrong(step.old, old)
    if origin is None and (excuse := _excuse(step, move, comparison)):
        comparison.verdict, comparison.message = "not_checked", excuse
        comparison.cause = comparison.likely_cause = comparison.effect = None
        return
    if not book.proves(comparison, new, old):
        return
    _weigh(step, move, comparison)
    book.report(new.document_id, comparison, origin, book.printing(step.new, new), book.line(step.new, new))


def _excuse(step: _Step, move: Move, comparison: Comparison) -> str | None:
    """Why this line need not have moved with the rest."""
    if step.book.is_derived(step.new, move.new):
        return "the application's rate model works it out, and is checked step by step"
    if comparison.likely_cause in _PLAIN_SLIPS or step.component != "distribution":
        return None
    if _going_fixed(move, step.old, step.new):
        return "the class is moving to all-fixed rates, so its two parts move by different amounts"
    if step.rebased:
        return "the rates were rebased, so each line may move by its own amount"
    if step.old.year <= _EMBEDDED_UNTIL and move.new.rate != move.old.rate:
        return "missing: the adders and low voltage rates that the earlier tariff has inside its distribution rates"
    return None


def _weigh(step: _Step, move: Move, comparison: Comparison) -> None:
    """The regulator may move a class, or the split within it, by order. That is a note; a lone line is a warning."""
    own = step.class_of(move)
    whole_class = len(own) > 1 and all(map(step.is_odd, own))
    if whole_class:
        comparison.cause = f"{MOVEMENT.id}|{step.component}|{move.new.rate_class}"
    if all(each.new.rate == each.old.rate for each in (own if whole_class else [move])):
        return
    odd = [each for each in step.moves if step.is_odd(each) and not _going_fixed(each, step.old, step.new)]
    if comparison.likely_cause not in _PLAIN_SLIPS and len(odd) > 1:
        comparison.severity = "note"
        if whole_class:
            comparison.likely_cause = "a change that was ordered for this class, such as to its revenue-to-cost ratio"
