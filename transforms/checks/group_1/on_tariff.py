"""A rider from its amount to the proposed tariff."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date, timedelta
from decimal import Decimal

from ....model.charges import rider_topic, tariff_places
from ....model.figure import Figure
from ....model.filing import Filing
from ....model.tariff import Charge
from ...engine.rules import Rule, skipped, state
from ...engine.terms import Term, exact, given, rounded
from ...normalise.rate_book import RateBook
from ..deferral.carried import TO_TARIFF
from ..deferral.end_dates import PERIOD
from ..figures import Statement
from ..method import likeliest
from ..tariff.absence import absent, lines_of, proposed_tariffs

_USUAL_MONTHS = (12, 24, 36, 48, 6, 18)
_DAYS_A_MONTH = 365.25 / 12


def over_months(months: Figure | None, rules_for: Callable[[Term], list[Rule]]) -> Sequence[Rule]:
    """`rules_for` takes a year's share of the period. One that is not printed is the one that most rows bear out."""
    if months:
        return rules_for(12 / exact(months, "recovery period in months"))
    periods = (given(Decimal(count), "recovery period that the riders imply") for count in _USUAL_MONTHS)
    return likeliest(rules_for(12 / period) for period in periods)


def to_tariff(
    name: str,
    topic: str,
    riders: dict[str, Figure],
    months: Figure | None,
    filing: Filing,
    book: RateBook,
    non_wmp: bool = False,
) -> Iterator[Statement]:
    """`riders` are by class."""
    tariffs, found = proposed_tariffs(book), []
    for rate_class, rider in riders.items():
        lines = [each for each in book.charges("proposed", rate_class) if _is_new(each, topic, non_wmp, book)]
        lines = [each for each in lines if each.rate and each.rate.value == rider.printed][:1] or lines
        if len(lines) == 1 and (rate := lines[0].rate):
            places = max(rate.places, tariff_places(lines[0].unit))
            term, item = rounded(exact(rider, f"{name} on its tab"), places), f"proposed {lines[0].description}"
            if rider.value == rider.printed or places == rider.places:
                found.append(lines[0])
            yield Rule(TO_TARIFF, rate_class, item, rate, term, exact=True, places=places)
        elif rider.printed and not lines and tariffs and lines_of(tariffs[0], rate_class) and not rider.doubt:
            yield absent(TO_TARIFF, tariffs[0], rate_class, f"the {name}", rider, f"its tab ({rider.source})")
        elif rider.printed:
            yield skipped(TO_TARIFF, rate_class, f"{name} on the proposed tariff", rider.source, "a single line for it")
    yield from _end_dates(name, found, months, filing.implemented_on or filing.effective_on)


def _is_new(charge: Charge, topic: str, non_wmp: bool, book: RateBook) -> bool:
    """Last year's rider may run on beside this year's."""
    is_like = charge.key == "rider" and rider_topic(charge.description) == topic
    is_like = is_like and "group 2" not in charge.description.lower()
    is_like = is_like and (topic != "deferral" or ("non_wmp" in charge.conditions) == non_wmp)
    old = (each for each in book.charges("current", charge.rate_class) if each.key == "rider")
    return is_like and not any((e.ends_on, rider_topic(e.description)) == (charge.ends_on, topic) for e in old)


def _end_dates(name: str, lines: list[Charge], months: Figure | None, start: date | None) -> Iterator[Statement]:
    for line in lines if months and start and not months.doubt else ():
        if months and start and line.ends_on:
            lasts = round((line.ends_on + timedelta(days=1) - start).days / _DAYS_A_MONTH)
            message = (
                f"The {name} is worked over {months} months ({months.source}), but runs for {lasts} on the proposed "
                f"tariff, to {line.ends_on}."
            )
            filed, due = f"{lasts} months", f"{months} months"
            yield state(PERIOD, line.rate_class, f"period of the {name}", line.source, filed, due, message, filed)
