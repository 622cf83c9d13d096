"""The transmission percentages, from the change in the province's uniform transmission rates."""

from collections.abc import Iterator

from ....model.figure import Figure
from ....model.filing import Filing
from ....model.tables.summary import Claims, FigureClaim
from ....model.tables.transmission import ProvincialRate, ProvincialRates, Service, Transmission
from ...engine.rules import Rule, define
from ...engine.terms import Term, either, exact, rounded
from ...normalise.rate_book import RateBook
from ..irm2.worksheets import APPLIED

PROVINCIAL = define(
    "factor.provincial_rates",
    "warning",
    "The table of provincial transmission rates",
    "Each percentage is the change from one rate to the next, and the combined connection rate is line connection "
    "plus transformation connection.",
)
DEPARTS = define(
    "factor.transmission_departs",
    "warning",
    "A transmission percentage that departs from the provincial rates",
    "The manager's summary asks for the percentage that the model applies, but it is not the change in the provincial "
    "rates, even rounded to a whole percent. A distributor may have its reasons.",
)

_NAMES = {
    "network": "network",
    "line": "line connection",
    "transformation": "transformation connection",
    "connection": "combined connection",
}


def check_provincial_rates(filing: Filing, book: RateBook) -> Iterator[Rule]:
    for sheet in filing.sheets(ProvincialRates):
        dates = _oldest_first(sheet)
        lines = {entry.label: entry for entry in sheet.entries}
        for entry in sheet.entries:
            for at in range(1, len(dates)):
                change = _rate(entry, dates[at]) / _rate(entry, dates[at - 1]) - 1
                item = f"change {at} in the provincial {_NAMES[entry.label]} rate"
                yield Rule(PROVINCIAL, None, item, entry.changes[at - 1], change, unsigned=True)
        for at in dates if _NAMES.keys() <= lines.keys() else ():
            item = f"provincial combined connection rate {at + 1}"
            yield Rule(PROVINCIAL, None, item, lines["connection"].rates[at], _connection(lines, at))
        if "network" in lines:
            yield from _applied(filing, "network", *(_rate(lines["network"], at) for at in dates[-2:]))
        if "connection" in lines:
            yield from _applied(filing, "connection", *(_rate(lines["connection"], at) for at in dates[-2:]))
        elif {"line", "transformation"} <= lines.keys():
            yield from _applied(filing, "connection", *(_connection(lines, at) for at in dates[-2:]))


def _oldest_first(sheet: ProvincialRates) -> list[int]:
    """A table of two rates may put the new one first, which the signs of all its changes then show."""
    count = len(sheet.entries[0].rates)
    backward = all((row.rates[1].value - row.rates[0].value) * row.changes[0].value < 0 for row in sheet.entries)
    return [1, 0] if count == 2 and backward else list(range(count))


def _rate(entry: ProvincialRate, at: int) -> Term:
    return exact(entry.rates[at], f"provincial {_NAMES[entry.label]} rate {at + 1}")


def _connection(lines: dict[str, ProvincialRate], at: int) -> Term:
    return _rate(lines["line"], at) + _rate(lines["transformation"], at)


def _applied(filing: Filing, charge: Service, old: Term, new: Term) -> Iterator[Rule]:
    change = (new / old - 1).named(f"change in the provincial {charge} rate")
    allowed = either(rounded(change, 2), rounded(change, 3), rounded(change, 4), change)
    for sheet in filing.sheets(Transmission):
        if sheet.charge == charge and (uniform := sheet.percent):
            check = DEPARTS if _is_asked_for(filing, charge, uniform) else APPLIED
            yield Rule(check, None, f"uniform {charge} percentage", uniform, allowed)


def _is_asked_for(filing: Filing, charge: Service, uniform: Figure) -> bool:
    claims = (entry for sheet in filing.sheets(Claims) for entry in sheet.entries if entry.label == charge)
    return any(isinstance(claim, FigureClaim) and abs(claim.stated.value) == abs(uniform.value) for claim in claims)
