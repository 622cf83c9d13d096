"""The second-generation rate model, in its 2009 and 2010 layouts."""

from .inputs import AMOUNTS, LOW_VOLTAGE, PRICE_CAP_INDEX, settle_sides
from .k_factor import CAPITAL_TRANSITION, K_FACTOR
from .steps import STEPS, settle_factors
from .taxes import CAPITAL_TAX, TAX

KINDS = (*STEPS, AMOUNTS, LOW_VOLTAGE, PRICE_CAP_INDEX, CAPITAL_TRANSITION, K_FACTOR, TAX, CAPITAL_TAX)
LAST_STEPS = (settle_factors, settle_sides)
