"""Explanations for a gap that come from the rest of the filing."""

from decimal import Decimal

from ...model.comparison import Comparison
from ...model.filing import Filing
from ..normalise.rate_book import RateBook


def add_likely_causes(comparisons: list[Comparison], filing: Filing, book: RateBook) -> None:
    """A gap of exactly one rider says more than "one wrong digit", which many gaps are."""
    for comparison in comparisons:
        if (
            comparison.verdict != "differs"
            or not comparison.figure
            or comparison.filed is None
            or comparison.recomputed is None
        ):
            continue
        if comparison.likely_cause in (None, "one wrong digit"):
            gap = abs(comparison.filed - comparison.recomputed)
            rider = _riders(comparison.rate_class, filing, book).get(gap)
            # A gap of one significant digit matches too much by chance.
            if rider and (comparison.likely_cause is None or len(gap.normalize().as_tuple().digits) > 1):
                comparison.likely_cause = f"a gap equal to one rider ({rider})"


def _riders(rate_class: str | None, filing: Filing, book: RateBook) -> dict[Decimal, str]:
    """The size of each of a class's riders, as a rate and as a line of its bills."""
    sizes = {
        abs(pricing.charge.printed): line.label
        for bill in filing.bills
        for line in bill.lines
        for pricing in line.sides.values()
        if bill.rate_class == rate_class and line.key in ("rider", "smart_meter") and pricing.charge
    }
    for charge in book.charges("current", rate_class) + book.charges("proposed", rate_class):
        if charge.key in ("rider", "smart_meter") and charge.rate:
            sizes[abs(charge.rate.value)] = charge.description
    return sizes
