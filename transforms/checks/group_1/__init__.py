"""The IRM Rate Generator's way from the Group 1 accounts to their riders."""

from collections.abc import Iterator

from ....model.filing import Filing
from ....model.tables.group_1 import Allocations, ClassBRiders, Continuity, DeferralRiders, Determinants, Transition
from ...normalise.rate_book import RateBook
from ..figures import Statement
from .allocation import check_allocation, check_determinants
from .class_b import check_class_b, check_transition
from .continuity import check_continuity
from .deferral_riders import check_deferral_riders
from .interest import check_projected_interest


def check_group_1(filing: Filing, book: RateBook) -> Iterator[Statement]:
    for sheet in filing.worksheets:
        if isinstance(sheet, Continuity):
            yield from check_continuity(sheet)
            yield from check_projected_interest(sheet, filing)
        elif isinstance(sheet, Determinants):
            yield from check_determinants(sheet, filing)
        elif isinstance(sheet, Allocations):
            yield from check_allocation(sheet, filing)
        elif isinstance(sheet, Transition):
            yield from check_transition(sheet, filing)
        elif isinstance(sheet, ClassBRiders):
            yield from check_class_b(sheet, filing, book)
        elif isinstance(sheet, DeferralRiders):
            yield from check_deferral_riders(sheet, filing, book)
