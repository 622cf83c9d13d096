"""The low voltage rate embedded in current rates, from its 2006 value."""

from collections.abc import Iterator
from decimal import Decimal

from ....model.comparison import Comparison
from ....model.figure import Figure
from ....model.filing import Filing
from ....model.tables.irm2 import InputRow, InputSheet
from ...engine.rules import Rule, define, skipped
from ...engine.terms import rounded, shown, value_of
from ...normalise.rate_book import RateBook

LOW_VOLTAGE = define(
    "factor.low_voltage",
    "error",
    "The current low voltage rate",
    "The 2006 rate times the cumulative price cap index, rounded to 4 decimals.",
)

_LEAST_INDEX = Decimal("0.5")
"""An index is printed as 1.035 or 103.5%, or as the growth alone: 3.5%."""


def check_low_voltage(filing: Filing, book: RateBook) -> Iterator[Rule | Comparison]:
    sheets = filing.sheets(InputSheet, "low_voltage")
    rows = (row for sheet in sheets for row in sheet.entries)
    derived = [_derivation(row, row.volumetric) for row in rows if row.original and row.volumetric]
    yield from derived
    if sheets and not derived:
        lacking = "the 2006 low voltage rates and the cumulative price cap index"
        yield skipped(LOW_VOLTAGE, None, "current low voltage rates", sheets[0].source, lacking)


def _derivation(entry: InputRow, figure: Figure) -> Rule:
    index = shown(entry.index, "cumulative price cap index")
    if (value := value_of(index)) is not None and value < _LEAST_INDEX:
        index = 1 + index
    # The 2006 model did not round its rates, so one that is shown to four decimals may hide more.
    rate = shown(entry.original, "2006 low voltage rate")
    return Rule(LOW_VOLTAGE, entry.rate_class, "current low voltage rate", figure, rounded(rate * index, 4), places=4)
