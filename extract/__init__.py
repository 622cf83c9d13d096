"""From a file's bytes to the records that it holds."""

from ..model.filing import Filing
from .rows import Reading


def recognise(reading: Reading) -> Filing:
    # Imported here so that the report, which needs only the readers, does not compile every recogniser's patterns.
    from .identity import identify
    from .tables import RECOGNISERS

    filing = Filing(unread=list(reading.unread))
    identify(reading.rows, filing)
    for recogniser in RECOGNISERS:
        recogniser(reading.rows, filing)
    return filing
