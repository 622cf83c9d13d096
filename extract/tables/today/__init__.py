"""The sheets of today's rate generator. Its bill tables are read with all the others, in `bills`."""

from .price_cap import read_price_cap
from .wholesale_costs import read_wholesale_costs

RECOGNISERS = (read_price_cap, read_wholesale_costs)
