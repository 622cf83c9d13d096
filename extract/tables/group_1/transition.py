"""The few lines that set aside a share of a balance for customers who changed between Class A and Class B."""

from collections.abc import Sequence
from itertools import permutations
from typing import Any

from ....model.charges import rider_topic
from ....model.figure import Figure
from ....model.tables.group_1 import Transition
from ....model.words import Vocabulary
from ...layout.fit import Fit
from ...layout.kinds import PRICE_CAP_IR, Kind, Rows
from ...layout.lines import Line

_LABELS = Vocabulary("rows.transition")
_ROLES = ("balance", "amount", "rest", "all_kwh", "kwh")
_MOST_LINES = 7


def _key(line: Line) -> str | None:
    if len(line.figures) != 1:
        return None
    key = _LABELS.key(line.label)
    return "share" if key and line.figures[0].percent else key


def _adds_up(balance: Figure, amount: Figure, rest: Figure, all_kwh: Figure, kwh: Figure) -> bool:
    if not (0 < 2 * kwh.value < all_kwh.value and amount.value):
        return False
    gaps = (balance.value - amount.value - rest.value, balance.value * kwh.value / all_kwh.value - amount.value)
    return max(map(abs, gaps)) <= 2 and abs(balance.value) < all_kwh.value


def _figures(lines: Sequence[Line]) -> dict[str, Figure]:
    """By their arithmetic; or, where that fails, by their labels."""
    by_words = {key: line.figures[0] for line in reversed(lines) if (key := _key(line)) and key != "other"}
    amounts = [line.figures[0] for line in lines if len(line.figures) == 1 and not line.figures[0].percent]
    order = next((each for each in permutations(amounts[:_MOST_LINES], len(_ROLES)) if _adds_up(*each)), ())
    return by_words | dict(zip(_ROLES, order, strict=False))


def _build(fit: Fit) -> str | None:
    lines = fit.table.lines
    texts = [*(line.label for line in lines), *(row.text for row in fit.above(4)), fit.source.sheet or ""]
    topic = next(filter(None, map(rider_topic, texts)), None)
    if topic not in ("global_adjustment", "capacity"):
        return "nothing says which balance it shares out"
    figures: dict[str, Any] = _figures(lines)
    fit.add(Transition(source=lines[0].source, topic=topic, **figures))
    return None


TRANSITION = Kind(
    "transition",
    "the share of transition customers",
    Rows(_key, least=3, strays=2, is_form=True, tell=True),
    _build,
    years=PRICE_CAP_IR,
    admits=lambda fit: {"amount", "rest"} <= _figures(fit.table.lines).keys(),
)
