"""A filing's summaries, against what they summarise."""

from .changes import check_changes, check_listings
from .claims import check_claims
from .thresholds import check_thresholds

CHECKS = (check_changes, check_listings, check_thresholds, check_claims)
