"""The tables that set retail transmission rates."""

from .provincial_rates import PROVINCIAL_RATES
from .uniform import UNIFORM
from .wholesale_costs import WHOLESALE_COSTS

KINDS = (UNIFORM, WHOLESALE_COSTS, PROVINCIAL_RATES)
