"""Today's rules, and reference values as a second check on filings of any year."""

from .ev_rates import check_ev_rates
from .province_wide import check_province_wide
from .references import check_references

CHECKS = (check_ev_rates, check_province_wide, check_references)
