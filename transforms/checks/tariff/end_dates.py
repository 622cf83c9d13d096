"""A rider keeps its end date from the current tariff to each printing of the proposed one."""

from collections import Counter
from collections.abc import Iterator

from ....model.comparison import Comparison
from ....model.filing import Filing
from ....model.tariff import Charge
from ...normalise.rate_book import Printing, RateBook
from ..deferral.end_dates import Dated, same_date


def check_end_dates_kept(filing: Filing, book: RateBook) -> Iterator[Comparison]:
    start = filing.effective_on
    for rate_class in book.sides["proposed"]:
        current, proposed = (
            [each for named in side.get(rate_class, {}).values() for each in named if _is_dated_rider(each.charge)]
            for side in (book.sides["current"], book.sides["proposed"])
        )
        running = [each for each in current if start and each.charge.ends_on and each.charge.ends_on > start]
        yield from _same_dates(running + sorted(proposed, key=lambda each: not each.tariff.in_model))


def _is_dated_rider(charge: Charge) -> bool:
    return charge.key == "rider" and bool(charge.ends_on and charge.rate and charge.rate.value) and not charge.doubt


def _same_dates(printings: list[Printing]) -> Iterator[Comparison]:
    """One tariff may have two riders of one wording and rate. Those cannot be told apart, and are left."""
    twins = Counter((each.tariff, _identity(each.charge)) for each in printings)
    first: dict[object, Dated] = {}
    for each in printings:
        charge, identity = each.charge, _identity(each.charge)
        if charge.ends_on and all(count == 1 for (_, other), count in twins.items() if other == identity):
            dated = Dated(charge.ends_on, charge.source, each.place, charge.rate_class)
            if first.setdefault(identity, dated) is not dated:
                yield same_date(charge.description, dated, first[identity])


def _identity(charge: Charge) -> object:
    """Its wording without the date, and its rate."""
    return charge.name.removesuffix(str(charge.ends_on)), charge.rate and charge.rate.value
