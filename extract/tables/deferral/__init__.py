"""The deferral and variance account workform, and the tables that list riders."""

from .accounts import ACCOUNT_TABLES
from .class_tables import CLASS_TABLES
from .interest import PRESCRIBED_INTEREST
from .riders import RIDERS_ACROSS, RIDERS_DOWN

KINDS = (*ACCOUNT_TABLES, PRESCRIBED_INTEREST, *CLASS_TABLES, RIDERS_DOWN, RIDERS_ACROSS)
