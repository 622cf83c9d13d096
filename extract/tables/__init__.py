"""One recogniser a kind of table. Each adds records to the filing and marks the rows that it has taken."""

from collections.abc import Callable

from ...model.filing import Filing
from ..rows import Row
from . import factors, feed, riders, summaries, today
from .bills import read_bills
from .model_inputs import read_model_inputs
from .model_steps import read_model_steps
from .tariffs import read_tariffs
from .transmission import read_transmission

# Tariffs come last: their lines have the loosest shape, so they are looked for only in rows that are left.
RECOGNISERS: tuple[Callable[[list[Row], Filing], None], ...] = (
    *feed.RECOGNISERS,
    read_bills,
    read_model_steps,
    read_model_inputs,
    read_transmission,
    *factors.RECOGNISERS,
    *riders.RECOGNISERS,
    *today.RECOGNISERS,
    *summaries.RECOGNISERS,
    read_tariffs,
)
