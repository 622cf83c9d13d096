"""A rider that has run its term is gone from the next tariff."""

import re
from datetime import date

from ...model.history import Rate
from ..engine.rules import state
from .checks import EXPIRED
from .cross_checks import CrossChecks
from .schedules import Schedule, same_classes

_VINTAGE = re.compile(r"(?<!\d)20\d\d(?!\d)")  # Rate Rider for Disposition of Deferral/Variance Accounts (2024)


def check_expiry(book: CrossChecks, schedule: Schedule, begins: date | None, previous: Schedule | None) -> None:
    """`begins` is when the tariff took effect, and `previous` is the approved one before it."""
    if begins is None:
        return
    classes = same_classes(schedule.classes, previous.classes) if previous else {}
    for rider in schedule.rates():
        if (
            rider.charge_key not in ("rider", "smart_meter")
            or not rider.rate
            or rider.rate_class in schedule.superseded
        ):
            continue
        before = previous.classes[classes[rider.rate_class]] if previous and rider.rate_class in classes else {}
        renewed = next((old for old in before.values() if _is_renewed(old, rider, begins)), None)
        if ends_on := (renewed or rider).ends_on:
            _check_rider(book, schedule, rider, renewed, begins, ends_on)


def _is_renewed(old: Rate, new: Rate, begins: date) -> bool:
    """A smart meter adder is renewed from year to year by design."""
    same = (old.wording, old.unit, old.rate) == (new.wording, new.unit, new.rate) and new.charge_key == "rider"
    return same and old.ends_on is not None and old.ends_on < begins and old.ends_on != new.ends_on


def _check_rider(
    book: CrossChecks, schedule: Schedule, rider: Rate, renewed: Rate | None, begins: date, ends_on: date
) -> None:
    message = (
        f"{rider.description} ({rider.shown} {rider.unit}, {rider.rate_class}) is still on the {schedule.kind} tariff "
        f"effective {begins}, though it ended on {ends_on}" + (f" ({book.cite(renewed)})." if renewed else ".")
    )
    comparison = state(
        EXPIRED,
        rider.rate_class,
        f"{schedule.kind} {rider.description}",
        rider.source,
        f"ended {ends_on}" if ends_on < begins else "in force",
        "in force",
        message,
        f"{rider.wording}|{ends_on}",
    )
    ending = book.leaf(renewed or rider, "the rider's last day") | {"value": str(ends_on)}
    comparison.working = {
        "name": rider.description,
        "value": comparison.filed_text,
        "formula": "the rider's last day is not before the tariff's first",
        "inputs": [ending, {"name": "the tariff's first day", "value": str(begins)}],
    }
    book.add(rider.document_id, comparison)
    if not book.proves(comparison, rider, *filter(None, [renewed])):
        return
    comparison.filed, comparison.effect = rider.rate, book.effect(rider, rider.value)
    comparison.likely_cause = "a line left over from the tariff before"
    if renewed and not _VINTAGE.search(rider.wording):
        comparison.severity, comparison.likely_cause = "note", "a new rider at the same rate, or the old one redated"
    keys = [("rider", schedule.territory, rider.wording, day) for day in (ends_on, rider.ends_on)]
    # Current rates that are the wrong tariff altogether are reported as that, riders and all.
    book.report(rider.document_id, comparison, book.origin(*keys, schedule) or book.flagged_at(rider), *keys)
