"""A total bill that rises by more than 10%."""

from collections.abc import Iterator
from decimal import Decimal

from ....model.bill import SIDES, Bill
from ....model.comparison import Comparison
from ....model.figure import Figure, round_half_up
from ....model.filing import Filing
from ...engine.rules import define, skipped, state
from ...normalise.rate_book import RateBook

INCREASE = define(
    "movement.bill_increase",
    "note",
    "A total bill rises by more than 10%",
    "Points out a sample bill whose total rises by more than 10%, for which the OEB expects a mitigation plan.",
)

_MOST_PERCENT = Decimal(10)


def check_bill_increases(filing: Filing, book: RateBook) -> Iterator[Comparison]:
    for bill in filing.bills:
        if bill.sides != SIDES:
            continue
        item = "increase in the total bill"
        old, new = (bill.charge("total", side) for side in SIDES)
        if not (old and new and old.value > 0) or any(total.doubt or total.ocr for total in (old, new)):
            yield skipped(INCREASE, bill.rate_class, item, bill.source, "a clean reading of both totals")
        elif not _borne_out(bill, old, new):
            yield skipped(INCREASE, bill.rate_class, item, new.source, "totals that agree with the bill's own change")
        else:
            percent = (new.value - old.value) / old.value * 100
            filed, rise = "over 10%" if percent > _MOST_PERCENT else "at most 10%", round_half_up(percent, 2)
            message = f"The total bill rises by {rise}%, from {old} to {new}. Over 10% calls for a mitigation plan."
            cause = f"{bill.rate_class}|{old}|{new}"
            comparison = state(INCREASE, bill.rate_class, item, new.source, filed, "at most 10%", message, cause)
            comparison.working = {
                "name": item,
                "value": f"{rise}%",
                "formula": "(proposed total − current total) / current total",
                "inputs": [
                    {"name": f"{side} total", "value": str(total), "source": str(total.source)}
                    for side, total in zip(SIDES, (old, new), strict=True)
                ],
            }
            yield comparison


def _borne_out(bill: Bill, old: Figure, new: Figure) -> bool:
    """A mistyped total is the bill's own finding, and no increase."""
    line = bill.line("total")
    change = line.change if line else None
    return change is None or abs(abs(change.value) - abs(new.value - old.value)) <= old.slack + new.slack + change.slack
