"""A figure whose parameter is not known for its year, against the last known value and other distributors' figures."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal

from ...model.comparison import Comparison
from ...model.figure import round_half_up, show
from ...model.history import Unconfirmed, source_at
from ..engine.rules import define

UNKNOWN = define(
    "reference.unknown_year",
    "note",
    "A figure whose official value for the year is not known",
    "It is held against the last known value, which an application may carry as a placeholder, and against what "
    "other distributors' filings have for the year. It is in order if most of two or more others have it.",
)
_FEWEST_PEERS = 2


def check_unknown_values(figures: Sequence[Unconfirmed]) -> Iterator[tuple[str, Comparison]]:
    """For the figures of one year. Prices and rebates change within it, so only those of one month are peers."""
    groups: dict[object, list[Unconfirmed]] = defaultdict(list)
    for each in figures:
        groups[each.parameter, each.effective_on.month > 10].append(each)
    for group in groups.values():
        for figure in {(each.document_id, each.value): each for each in reversed(group)}.values():
            others = {
                (each.family, each.amount) for each in group if each.family != figure.family and _is_set(each, figure)
            }
            if comparison := _held(figure, Counter(amount for _, amount in others)):
                yield figure.document_id, comparison


def _is_set(other: Unconfirmed, figure: Unconfirmed) -> bool:
    """Another's placeholder says nothing against a figure that has moved on from it."""
    return other.is_final or other.amount != other.last_value or figure.amount == figure.last_value


def _held(figure: Unconfirmed, peers: Counter[Decimal]) -> Comparison | None:
    def shown(amount: Decimal) -> str:
        return show(amount * 100, figure.places) + "%" if figure.percent else show(amount, figure.places)

    usual, count = max(peers.items(), key=lambda each: (each[1], each[0]), default=(None, 0))
    is_borne_out = count >= _FEWEST_PEERS and 2 * count > peers.total()
    is_placeholder = figure.amount == figure.last_value and not (figure.is_final and is_borne_out)
    expected = usual if is_borne_out and not is_placeholder else figure.last_value
    if expected is None:
        return None
    right = expected * 100 if figure.percent else expected
    holds = round_half_up(right, figure.places) == figure.value
    allowed, source = figure.value if holds else right, source_at(figure.place)
    comparison = Comparison(
        UNKNOWN,
        None,
        figure.item,
        source,
        "agrees" if holds else "differs",
        None,
        figure.value,
        right,
        allowed,
        allowed,
    )
    if not holds:
        year = figure.effective_on.year
        said = [f"The {figure.item} is {shown(figure.amount)}. The value for {year} is not known to ratecheck."]
        if figure.last_value is not None:
            said.append(f"The last known is {shown(figure.last_value)}, until {figure.last_day}.")
        listed = ", ".join(f"{shown(amount)} ({number})" for amount, number in sorted(peers.items()))
        said.append(f"Other distributors have {listed}." if peers else "No other distributor's is loaded.")
        comparison.message, comparison.cause = " ".join(said), f"{UNKNOWN.id}|{figure.parameter}|{shown(figure.amount)}"
    return comparison
