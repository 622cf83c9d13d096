"""A rider leaves the tariff when it runs out, and keeps its end date until then."""

from collections.abc import Iterator

from ....model.comparison import Comparison
from ....model.filing import Filing
from ....model.tariff import Charge, Tariff
from ...rate_book import RateBook
from ...rules import define, state
from ..riders.end_dates import Dated, date_cause, same_date

EXPIRED = define(
    "movement.expired_rider",
    "warning",
    "No expired rider is still on the tariff",
    "No rider or adder on a proposed or approved tariff ends before that tariff takes effect.",
)


def check_expiry(filing: Filing, book: RateBook) -> Iterator[Comparison]:
    for tariff in filing.tariffs:
        if tariff.kind != "current":
            yield from _expired(tariff)
    for rate_class, charges in book.sides["proposed"].items():
        earlier = [each for named in book.sides["current"].get(rate_class, {}).values() for each in named]
        running = [
            each
            for each in earlier
            if filing.effective_on and (each.charge.ends_on or filing.effective_on) > filing.effective_on
        ]
        proposed = [each for named in charges.values() for each in named]
        printings = running + sorted(proposed, key=lambda each: not each.tariff.in_model)
        first: dict[object, Dated] = {}
        for each in printings:
            charge = each.charge
            twins = sum(
                _identity(other.charge) == _identity(charge) for other in printings if other.tariff is each.tariff
            )
            if charge.ends_on and not charge.doubt and twins == 1:
                dated = Dated(charge.ends_on, charge.source, each.place, rate_class)
                if first.setdefault(_identity(charge), dated) is not dated:
                    yield same_date(charge.description, dated, first[_identity(charge)])


def _identity(charge: Charge) -> object:
    """Its wording without the date, and its rate. A charge that is not a rider is renewed with a later date."""
    if charge.key != "rider" or not charge.rate:
        return charge
    return charge.name.removesuffix(str(charge.ends_on)), charge.rate.value


def _expired(tariff: Tariff) -> Iterator[Comparison]:
    for charge in tariff.charges:
        start, end = tariff.effective_on, charge.ends_on
        if start and end and charge.rate and charge.rate.value and not charge.doubt and not charge.ocr:
            message = f"{charge.description} ends on {end}, before its tariff takes effect on {start}."
            filed = "expired" if end < start else "in force"
            comparison = state(
                EXPIRED, charge.rate_class, charge.description, charge.source, filed, "in force", message
            )
            comparison.cause = comparison.cause and date_cause(end)
            yield comparison
