"""The checks. Each takes a filing and states rules, or makes comparisons outright."""

from collections.abc import Callable, Iterable

from ...model.comparison import Comparison
from ...model.filing import Filing
from ..rate_book import RateBook
from ..rules import Rule
from . import factors, movement, riders, summaries, today
from . import shape as shape
from .bills import check_bills
from .distribution import check_distribution_rates
from .model_inputs import check_model_inputs
from .printings import check_printings
from .transmission import check_transmission_rates

CHECKS: tuple[Callable[[Filing, RateBook], Iterable[Rule | Comparison]], ...] = (
    check_printings,
    check_model_inputs,
    check_distribution_rates,
    check_transmission_rates,
    check_bills,
    *factors.CHECKS,
    *riders.CHECKS,
    *today.CHECKS,
    *movement.CHECKS,
    *summaries.CHECKS,
)
