"""When a line may be said to be absent from the proposed tariff, and not merely from our reading of it."""

import re
from collections.abc import Sequence

from ....model.charges import rider_topic
from ....model.comparison import Check, Comparison
from ....model.filing import Filing
from ....model.tariff import Charge, Tariff
from ...rate_book import RateBook
from ...rules import skipped, state

_UNREAD_TARIFF = re.compile(r"^pages? \d|^sheet|(?:proposed|approved) tariff")
_PLACE = re.compile(r"tariff, (?:page (?P<page>\d+)|line (?P<line>\d+))")  # the proposed tariff, line 1006
_NEARBY_LINES = 12


def proposed_tariffs(book: RateBook) -> list[Tariff]:
    printings = (each for charges in book.sides["proposed"].values() for named in charges.values() for each in named)
    return sorted(dict.fromkeys(printing.tariff for printing in printings), key=lambda tariff: tariff.in_model)


def lines_of(tariff: Tariff, rate_class: str | None) -> list[Charge]:
    return [charge for charge in tariff.charges if charge.rate_class == rate_class]


def partly_unread(filing: Filing, lines: Sequence[Charge] = ()) -> str | None:
    """What was left unread of the proposed tariff: anywhere, or among these lines."""
    parts = (part for part in filing.unread if _UNREAD_TARIFF.search(part) and not _is_elsewhere(part, lines))
    unread = next(parts, None)
    return unread and f"the whole of the proposed tariff ({unread})"


def _is_elsewhere(unread: str, lines: Sequence[Charge]) -> bool:
    place = _PLACE.search(unread)
    if not place or not lines:
        return False
    unit, margin = ("page", 1) if place["page"] else ("line", _NEARBY_LINES)
    known = [at for line in lines if (at := getattr(line.source, unit))]
    return bool(known) and not min(known) - margin <= int(place[unit]) <= max(known) + margin


def why_unsure(filing: Filing, tariff: Tariff, rate_class: str | None) -> str | None:
    """What we lack to be sure that all of a class's lines were read."""
    lines = lines_of(tariff, rate_class)
    if any(charge.doubt or charge.ocr for charge in lines):
        return "a clean reading of this part of the proposed tariff"
    if tariff.source.converted and len({charge.source for charge in lines}) < len(lines):
        return "this part of the proposed tariff line by line: the text runs its lines together"
    if lines and lines[-1] is tariff.charges[-1] and lines[-1].key not in ("standard_supply", "loss_factor"):
        return "the end of the proposed tariff, which may be an excerpt"
    return partly_unread(filing, lines)


def absent(
    check: Check, filing: Filing, tariff: Tariff, rate_class: str | None, name: str, amount: str, origin: str
) -> Comparison:
    """A line that was not found on this printing of the tariff. One line gone from every class is one finding."""
    lines, item = lines_of(tariff, rate_class), f"{name} on the proposed tariff"
    if lacking := why_unsure(filing, tariff, rate_class):
        return skipped(check, rate_class, item, lines[0].source, lacking)
    where = "the model's proposed rates" if tariff.in_model else "the proposed tariff"
    message = f"{name} is {amount} in {origin}, but has no line in {where}."
    comparison = state(check, rate_class, item, lines[0].source, "absent", "listed", message)
    comparison.cause = f"tariff.absent|{rider_topic(name) or name.lower()}"
    return comparison
