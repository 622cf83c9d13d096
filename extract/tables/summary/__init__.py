"""The tables that restate a filing's results."""

from .changes import CHANGES, LISTING
from .impacts import BILL_IMPACTS
from .levels import BILL_LEVELS

KINDS = (CHANGES, LISTING, BILL_LEVELS, BILL_IMPACTS)
