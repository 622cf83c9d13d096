"""Each kind of table, as a declaration on the layer in `layout`. Tariffs have a grammar of their own."""

from collections.abc import Callable

from ..layout.document import Document
from ..layout.kinds import Kind
from . import bill, deferral, forgone, irm2, price_cap, summary, transmission

KINDS: tuple[Kind, ...] = (
    *bill.KINDS,
    *irm2.KINDS,
    *price_cap.KINDS,
    *transmission.KINDS,
    *deferral.KINDS,
    *forgone.KINDS,
    *summary.KINDS,
)
LAST_STEPS: tuple[Callable[[Document], None], ...] = (*bill.LAST_STEPS, *irm2.LAST_STEPS)
"""What can be settled only once every table has been read."""
