"""The model's factors, from their worksheets."""

from .capital_tax import check_capital_tax
from .k_factor import check_k_factor
from .low_voltage import check_low_voltage
from .provincial_rates import check_provincial_rates
from .tax import check_tax

CHECKS = (check_k_factor, check_tax, check_capital_tax, check_low_voltage, check_provincial_rates)
