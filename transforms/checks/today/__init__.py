"""Today's rules, and reference values as a second check on filings of any year."""

from .ev_rates import check_ev_rates
from .price_cap import check_price_cap
from .province_wide import check_province_wide
from .references import check_references
from .wholesale_costs import check_wholesale_costs

CHECKS = (check_price_cap, check_wholesale_costs, check_ev_rates, check_province_wide, check_references)
