"""When a line may be said to be absent from the proposed tariff, and not merely from our reading of it."""

from collections.abc import Sequence

from ....model.accounting import Unread
from ....model.charges import rider_topic
from ....model.comparison import Check, Comparison
from ....model.filing import Filing
from ....model.tariff import Charge, Tariff
from ...rate_book import RateBook
from ...rules import skipped, state

_NEARBY_LINES = 12


def proposed_tariffs(book: RateBook) -> list[Tariff]:
    printings = (each for charges in book.sides["proposed"].values() for named in charges.values() for each in named)
    return sorted(dict.fromkeys(printing.tariff for printing in printings), key=lambda tariff: tariff.in_model)


def lines_of(tariff: Tariff, rate_class: str | None) -> list[Charge]:
    return [charge for charge in tariff.charges if charge.rate_class == rate_class]


def partly_unread(filing: Filing, lines: Sequence[Charge] = ()) -> str | None:
    """What was left unread of the proposed tariff: anywhere, or among these lines."""
    parts = (part for part in filing.unread if part.may_hide_rates and part.tariff != "current")
    unread = next((part for part in parts if not _is_elsewhere(part, lines)), None)
    return unread and f"the whole of the proposed tariff ({unread})"


def _is_elsewhere(unread: Unread, lines: Sequence[Charge]) -> bool:
    place = unread.source
    if unread.kind != "tariff" or place.sheet is not None:
        return False
    if place.page:
        at, margin, known = place.page, 1, [line.source.page for line in lines if line.source.page]
    else:
        at, margin, known = place.line, _NEARBY_LINES, [line.source.line for line in lines if line.source.line]
    return bool(at and known and not min(known) - margin <= at <= max(known) + margin)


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
