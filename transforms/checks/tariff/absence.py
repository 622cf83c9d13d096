"""A line that is absent from the proposed tariff."""

from ....model.charges import rider_topic
from ....model.comparison import Check, Comparison
from ....model.figure import Figure
from ....model.tariff import Charge, Tariff
from ...engine.rules import skipped, state
from ...normalise.rate_book import RateBook


def proposed_tariffs(book: RateBook) -> list[Tariff]:
    printings = (each for charges in book.sides["proposed"].values() for named in charges.values() for each in named)
    return sorted(dict.fromkeys(printing.tariff for printing in printings), key=lambda tariff: tariff.in_model)


def lines_of(tariff: Tariff, rate_class: str | None) -> list[Charge]:
    return [charge for charge in tariff.charges if charge.rate_class == rate_class]


def absent(check: Check, tariff: Tariff, rate_class: str | None, name: str, amount: Figure, origin: str) -> Comparison:
    """A line that was not found on this printing of the tariff. One line gone from every class is one finding."""
    lines, item = lines_of(tariff, rate_class), f"{name} on the proposed tariff"
    if lines[-1] is tariff.charges[-1] and lines[-1].key not in ("standard_supply", "loss_factor"):
        lacking = "the end of the proposed tariff, which may be an excerpt"
        return skipped(check, rate_class, item, lines[0].source, lacking)
    where = "the model's proposed rates" if tariff.in_model else "the proposed tariff"
    message = f"{name} is {amount} in {origin}, but has no line in {where}."
    comparison = state(check, rate_class, item, lines[0].source, "absent", "listed", message)
    comparison.cause = f"tariff.absent|{rider_topic(name) or name.lower()}"
    comparison.sought_in, comparison.rests_on = tuple(line.source for line in lines), (amount,)
    return comparison
