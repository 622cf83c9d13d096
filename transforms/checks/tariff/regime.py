"""Whether a filing moves its rates by formula, or may be resetting them from its costs."""

from decimal import Decimal

from ....model.filing import Filing
from ....model.rate_classes import class_key
from ....model.tables.irm2 import PriceCapIndex, Step
from ....model.tables.price_cap import PriceCap
from ...normalise.rate_book import RateBook

_LEAST_CLASSES = 3
_SAME_INDEX = Decimal("0.003")
_LEAST_TELLING_CHARGE = 5
"""On a smaller service charge, rounding to the cent hides the index."""

MAY_BE_REBASING = "That is in order in a cost-of-service application, and nothing shows that this is not one."


def is_irm(filing: Filing, book: RateBook) -> bool:
    """It has a price cap sheet, or its service charges all rise by one index. Residential ones may go their own way."""
    if any(isinstance(sheet, Step | PriceCapIndex | PriceCap) for sheet in filing.worksheets):
        return True
    moves = []
    for rate_class in book.classes("current"):
        old, new = (book.rate(side, rate_class, "service_charge") for side in ("current", "proposed"))
        if old and new and old.value >= _LEAST_TELLING_CHARGE and class_key(rate_class) != "microfit":
            moves.append(new.value / old.value)
    alike = max((sum(abs(move - other) <= _SAME_INDEX for other in moves) for move in moves), default=0)
    return alike >= max(_LEAST_CLASSES, len(moves) - 1)
