"""What should and should not move from the current rates to the proposed."""

from .bill_increase import check_bill_increases
from .expiry import check_expiry
from .unmoved import check_unmoved_charges
from .vanished import check_inputs_reach_tariff, check_nothing_vanished

CHECKS = (check_unmoved_charges, check_nothing_vanished, check_inputs_reach_tariff, check_expiry, check_bill_increases)
