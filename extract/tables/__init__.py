"""Each kind of table, as a declaration on the layer in `layout`. Tariffs have a grammar of their own."""

from collections.abc import Callable
from dataclasses import replace

from ..layout.document import Document
from ..layout.kinds import BEFORE_PRICE_CAP_IR, Kind
from . import bill, deferral, forgone, group_1, irm2, price_cap, shared_tax, summary, transmission

KINDS: tuple[Kind, ...] = (
    *bill.KINDS,
    *(replace(kind, years=BEFORE_PRICE_CAP_IR) for kind in irm2.KINDS),
    *price_cap.KINDS,
    *transmission.KINDS,
    *deferral.KINDS,
    *group_1.KINDS,
    *shared_tax.KINDS,
    *forgone.KINDS,
    *summary.KINDS,
)
LAST_STEPS: tuple[Callable[[Document], None], ...] = (*bill.LAST_STEPS, *irm2.LAST_STEPS)
"""What can be settled only once every table has been read."""
