"""The deferral and variance account workform, and the tables that list riders."""

from dataclasses import replace

from ...layout.kinds import BEFORE_PRICE_CAP_IR
from .accounts import ACCOUNT_TABLES
from .class_tables import CLASS_TABLES
from .interest import PRESCRIBED_INTEREST
from .riders import RIDERS_ACROSS, RIDERS_DOWN

_WORKFORM = (*ACCOUNT_TABLES, PRESCRIBED_INTEREST, *CLASS_TABLES)

KINDS = (*(replace(kind, years=BEFORE_PRICE_CAP_IR) for kind in _WORKFORM), RIDERS_DOWN, RIDERS_ACROSS)
