"""What should and should not move from the current rates to the proposed."""

from .bill_increase import check_bill_increases
from .end_dates import check_end_dates_kept
from .unmoved import check_unmoved_charges
from .vanished import check_inputs_reach_tariff, check_nothing_vanished

CHECKS = (
    check_unmoved_charges,
    check_nothing_vanished,
    check_inputs_reach_tariff,
    check_end_dates_kept,
    check_bill_increases,
)
