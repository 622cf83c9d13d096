"""From a file's bytes to the records that it holds."""

from ..model.filing import Filing
from .identity import identify
from .rows import Reading
from .tables import RECOGNISERS


def recognise(reading: Reading) -> Filing:
    filing = Filing(unread=list(reading.unread))
    identify(reading.rows, filing)
    for recogniser in RECOGNISERS:
        recogniser(reading.rows, filing)
    return filing
