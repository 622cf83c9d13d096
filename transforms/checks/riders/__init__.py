"""Riders, from the balances that they recover."""

from .accounts import check_accounts
from .allocation import check_allocations
from .calculation import check_rider_calculations
from .carried import check_riders_carried
from .forgone import check_forgone_revenue

CHECKS = (check_accounts, check_allocations, check_rider_calculations, check_forgone_revenue, check_riders_carried)
