"""Line-by-line bill tables: current beside proposed, or a lone sample bill."""

from .quoted import QUOTED_RATES, drop_unclaimed
from .table import BILL, LONE_BILL

KINDS = (BILL, LONE_BILL, QUOTED_RATES)
LAST_STEPS = (drop_unclaimed,)
