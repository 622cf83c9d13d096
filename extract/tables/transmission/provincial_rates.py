"""The province's uniform transmission rates, and their changes."""

from decimal import Decimal
from itertools import permutations

from ....model.figure import Figure
from ....model.tables.transmission import ProvincialRate, ProvincialRates
from ....model.words import Vocabulary
from ...layout.fit import Fit
from ...layout.kinds import PERCENT, Kind, Rows

_PROVINCIAL = Vocabulary("rows.provincial_rates")
_PER_KW = (Decimal("0.2"), Decimal(20))
"""Provincial rates are a few dollars a kW. Smaller figures are retail rates by the kWh, and larger ones are costs."""


def _build_provincial(fit: Fit) -> str | None:
    rows = [
        (line, [each for each in line.figures if not each.percent], list(filter(PERCENT, line.figures)))
        for line in fit.table.lines
    ]
    counts = {(len(rates), len(changes)) for _, rates, changes in rows}
    if len(counts) > 1 or any(line.damaged for line, *_ in rows):
        return "its rows have different numbers of figures"
    order = max(
        permutations(range(min(len(rows[0][1]), 5)), len(rows[0][2]) + 1),
        key=lambda order: sum(_follows([rates[at] for at in order], changes) for _, rates, changes in rows),
    )
    entries = [
        ProvincialRate(
            label=_PROVINCIAL.key(line.label) or "",
            source=line.source,
            rates=[rates[at] for at in order],
            changes=changes,
        )
        for line, rates, changes in rows
    ]
    fit.add(ProvincialRates(source=entries[0].source, entries=entries))
    return None


def _follows(rates: list[Figure], changes: list[Figure]) -> int:
    """How many of the changes lead from one rate to the next."""
    steps = zip(rates, rates[1:], changes, strict=False)
    return sum(
        bool(old.value) and abs((new.value / old.value - 1) * 100 - by.value) <= 2 * by.slack for old, new, by in steps
    )


def _is_provincial(fit: Fit) -> bool:
    figures = fit.table.lines[0].figures
    rates, changes = [each for each in figures if not each.percent], list(filter(PERCENT, figures))
    plausible = any(_PER_KW[0] < rate.value < _PER_KW[1] and rate.places == 2 for rate in rates)
    return plausible and 0 < len(changes) < min(len(rates), 5)


PROVINCIAL_RATES = Kind(
    "provincial_rates",
    "the provincial transmission rates",
    Rows(
        lambda line: _PROVINCIAL.key(line.label),
        lambda body, line: _PROVINCIAL.key(line.label) in {None, *(_PROVINCIAL.key(each.label) for each in body)},
        least=2,
        tell=True,
    ),
    _build_provincial,
    caption="provincial_rates",
    admits=_is_provincial,
)
