"""The worksheets that derive the model's factors."""

from .capital_tax import read_capital_tax
from .k_factor import read_k_factor
from .provincial_rates import read_provincial_rates
from .tax import read_tax

RECOGNISERS = (read_k_factor, read_tax, read_capital_tax, read_provincial_rates)
