"""The tables that set retail transmission rates."""

from .low_voltage import LOW_VOLTAGE_RATES
from .provincial_rates import PROVINCIAL_RATES
from .uniform import UNIFORM
from .wholesale_billing import BILLING_UNITS, SUPPLIER_RATES, WHOLESALE_BILLING
from .wholesale_costs import WHOLESALE_COSTS

KINDS = (
    UNIFORM,
    WHOLESALE_COSTS,
    PROVINCIAL_RATES,
    BILLING_UNITS,
    SUPPLIER_RATES,
    WHOLESALE_BILLING,
    LOW_VOLTAGE_RATES,
)
