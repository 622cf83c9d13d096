"""An application's current rates are the ones last approved."""

from collections.abc import Sequence

from ...model.comparison import Comparison
from ...model.history import Rate
from ..engine.rules import skipped
from .checks import CURRENT
from .copies import differ, hold_copy
from .cross_checks import CrossChecks
from .schedules import Schedule, common_rates, is_successive

_OWN_CHARGES = (
    "service_charge", "distribution_volumetric", "low_voltage", "smart_meter", "rider", "network", "connection",
    "standby", "loss_factor", "transformer_allowance",
)  # fmt: skip
_MANY = 4
"""With this many differences, in a quarter of the rates or more, it is the tariff that differs and not a line."""


def last_approved(current: Schedule, approved: Sequence[Schedule]) -> Schedule | None:
    """The tariff that it should repeat. An order made in mid-year may be newer than the application."""
    wanted = current.document.effective_on
    if current.effective_on and current.effective_on != wanted:
        fits = [tariff for tariff in approved if current.effective_on in (tariff.effective_on, tariff.starts_on)]
    else:
        fits = [tariff for tariff in approved if is_successive(tariff.effective_on, wanted)]
    return min(reversed(fits), key=lambda tariff: sum(differ(*pair) for pair in _pairs(current, tariff)), default=None)


def check_current(book: CrossChecks, current: Schedule, approved: Sequence[Schedule], attached: set[object]) -> None:
    """`approved` is its territory's tariffs, oldest first. `attached` is the subjects of those in its own document."""
    document_id, last = current.document.document_id, last_approved(current, approved)
    if last and last.subject in attached:
        return  # The document is checked against its own copy, and the copy against the order.
    pairs = _pairs(current, last) if last else []
    if last is None or not pairs:
        source = next(current.rates()).source
        book.add(document_id, skipped(CURRENT, None, "current rates", source, "the previous year's approved tariff"))
        return
    held = [(rate, original, hold_copy(book, CURRENT, rate, original)) for rate, original in pairs]
    differences = [each for each in held if each[2].verdict == "differs"]
    older = _older_rates(current, [tariff for tariff in approved if tariff.year < last.year])
    for rate, original, comparison in differences:
        comparison.message = (
            f"The current {rate.description} for {rate.rate_class or 'all classes'} is filed as {rate.shown}, but "
            f"{original.shown} was approved from {last.effective_on} ({book.cite(original)})."
        )
        if rate in older:
            comparison.likely_cause = f"the rate approved from {older[rate].effective_on}"
    another_tariff = len(differences) >= max(_MANY, len(held) / 4)
    if another_tariff:
        _as_one([comparison for *_, comparison in differences], all(rate in older for rate, *_ in differences))
    for rate, original, comparison in differences:
        origin = book.known_wrong(current, rate) or book.known_wrong(last, original)
        keys = book.printing(current, rate), book.line(current, rate), book.reach(current, rate)
        book.report(document_id, comparison, origin, *keys, *([current] if another_tariff else []))


def _pairs(current: Schedule, approved: Schedule) -> list[tuple[Rate, Rate]]:
    return [
        (rate, original)
        for rate, original in common_rates(current, approved)
        if rate.charge_key in _OWN_CHARGES and rate.class_key != "microfit"
    ]


def _older_rates(current: Schedule, older: Sequence[Schedule]) -> dict[Rate, Rate]:
    return {rate: old for tariff in older for rate, old in _pairs(current, tariff) if rate.rate == old.rate}


def _as_one(comparisons: list[Comparison], stale: bool) -> None:
    for comparison in comparisons:
        comparison.cause = f"{CURRENT.id}|another tariff"
        if not stale:
            comparison.severity = "note"
            comparison.likely_cause = "another rate zone, or an order that is not in the warehouse"
