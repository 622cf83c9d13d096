"""The IRM Rate Generator's tabs from the Group 1 accounts to their riders."""

from .class_tables import ALLOCATION, DETERMINANTS
from .continuity import CONTINUITY, PRESCRIBED_RATES
from .riders import CAPACITY, DEFERRAL_RIDERS, GLOBAL_ADJUSTMENT
from .transition import TRANSITION

KINDS = (
    CONTINUITY,
    PRESCRIBED_RATES,
    DETERMINANTS,
    ALLOCATION,
    TRANSITION,
    GLOBAL_ADJUSTMENT,
    CAPACITY,
    DEFERRAL_RIDERS,
)
