"""The tables that derive riders: deferral and variance accounts, and forgone revenue."""

from .accounts import read_account_tables
from .class_tables import read_class_tables
from .forgone import read_forgone_revenue
from .interest import read_prescribed_interest

# The interest rates stand inside the final continuity schedule, so they are taken out of its way first.
RECOGNISERS = (read_prescribed_interest, read_account_tables, read_forgone_revenue, read_class_tables)
