"""The checks, by topic. Each takes a filing and states rules, or makes comparisons outright."""

from collections.abc import Callable, Iterable

from ...model.comparison import Comparison
from ...model.filing import Filing
from ..engine.rules import Rule
from ..normalise.rate_book import RateBook
from .bill import check_bills
from .bill.increase import check_bill_increases
from .deferral.accounts import check_accounts
from .deferral.allocation import check_allocations
from .deferral.calculation import check_rider_calculations
from .deferral.carried import check_riders_carried
from .forgone import check_forgone_revenue
from .group_1 import check_group_1
from .irm2.capital_tax import check_capital_tax
from .irm2.distribution import check_distribution_rates
from .irm2.k_factor import check_k_factor
from .irm2.low_voltage import check_low_voltage
from .irm2.model_inputs import check_model_inputs
from .irm2.tax import check_tax
from .price_cap import check_price_cap
from .reference.own_parameters import check_references
from .reference.province_wide import check_province_wide
from .shared_tax import check_shared_tax
from .summary.changes import check_changes, check_listings
from .summary.claims import check_claims
from .summary.thresholds import check_thresholds
from .summary.totals import check_quoted_totals
from .tariff import shape as shape
from .tariff.end_dates import check_end_dates_kept
from .tariff.printings import check_printings
from .tariff.unmoved import check_unmoved_charges
from .tariff.vanished import check_inputs_reach_tariff, check_nothing_vanished
from .transmission.ev_rates import check_ev_rates
from .transmission.low_voltage import check_low_voltage_rates
from .transmission.provincial_rates import check_provincial_rates
from .transmission.uniform import check_transmission_rates
from .transmission.wholesale_billing import check_wholesale_billing
from .transmission.wholesale_costs import check_wholesale_costs

CHECKS: tuple[Callable[[Filing, RateBook], Iterable[Rule | Comparison]], ...] = (
    check_printings,
    check_model_inputs,
    check_distribution_rates,
    check_transmission_rates,
    check_bills,
    check_k_factor,
    check_tax,
    check_capital_tax,
    check_low_voltage,
    check_provincial_rates,
    check_accounts,
    check_allocations,
    check_rider_calculations,
    check_forgone_revenue,
    check_riders_carried,
    check_group_1,
    check_shared_tax,
    check_price_cap,
    check_wholesale_billing,
    check_wholesale_costs,
    check_low_voltage_rates,
    check_ev_rates,
    check_province_wide,
    check_references,
    check_unmoved_charges,
    check_nothing_vanished,
    check_inputs_reach_tariff,
    check_end_dates_kept,
    check_bill_increases,
    check_changes,
    check_listings,
    check_thresholds,
    check_claims,
    check_quoted_totals,
)
"""Where two checks fail for one figure, the earlier names the finding."""
