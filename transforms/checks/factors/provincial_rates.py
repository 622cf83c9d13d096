"""The transmission percentages, from the change in the province's uniform transmission rates."""

from collections.abc import Iterator

from ....model.figure import Figure
from ....model.filing import Filing
from ....model.worksheet import Entry, Worksheet
from ...rate_book import RateBook
from ...rules import Rule, define
from ...terms import Term, either, exact, rounded
from .lines import APPLIED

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
    for sheet in filing.sheets("provincial_rates"):
        dates = _oldest_first(sheet)
        lines = {entry.label: entry for entry in sheet.entries}
        for entry in sheet.entries:
            for at in range(1, len(dates)):
                change = _rate(entry, dates[at]) / _rate(entry, dates[at - 1]) - 1
                item = f"change {at} in the provincial {_NAMES[entry.label]} rate"
                yield Rule(PROVINCIAL, None, item, entry.figures[f"change {at}"], change, unsigned=True)
        for at in dates if _NAMES.keys() <= lines.keys() else ():
            item = f"provincial combined connection rate {at + 1}"
            yield Rule(PROVINCIAL, None, item, lines["connection"].figures[f"rate {at}"], _connection(lines, at))
        if "network" in lines:
            yield from _applied(filing, "network", *(_rate(lines["network"], at) for at in dates[-2:]))
        if "connection" in lines:
            yield from _applied(filing, "connection", *(_rate(lines["connection"], at) for at in dates[-2:]))
        elif {"line", "transformation"} <= lines.keys():
            yield from _applied(filing, "connection", *(_connection(lines, at) for at in dates[-2:]))


def _oldest_first(sheet: Worksheet) -> list[int]:
    """A table of two rates may put the new one first, which the signs of all its changes then show."""
    count = len(sheet.entries[0].figures) // 2 + 1
    figures = [entry.figures for entry in sheet.entries]
    backward = all((row["rate 1"].value - row["rate 0"].value) * row["change 1"].value < 0 for row in figures)
    return [1, 0] if count == 2 and backward else list(range(count))


def _rate(entry: Entry, at: int) -> Term:
    return exact(entry.figures[f"rate {at}"], f"provincial {_NAMES[entry.label]} rate {at + 1}")


def _connection(lines: dict[str, Entry], at: int) -> Term:
    return _rate(lines["line"], at) + _rate(lines["transformation"], at)


def _applied(filing: Filing, charge: str, old: Term, new: Term) -> Iterator[Rule]:
    change = (new / old - 1).named(f"change in the provincial {charge} rate")
    allowed = either(rounded(change, 2), rounded(change, 3), rounded(change, 4), change)
    for sheet in filing.sheets("transmission", charge=charge):
        if uniform := sheet.figures.get("percent"):
            check = DEPARTS if _is_asked_for(filing, charge, uniform) else APPLIED
            yield Rule(check, None, f"uniform {charge} percentage", uniform, allowed)


def _is_asked_for(filing: Filing, charge: str, uniform: Figure) -> bool:
    claims = (entry for sheet in filing.sheets("claims") for entry in sheet.entries if entry.label == charge)
    return any(abs(claim.figures["stated"].value) == abs(uniform.value) for claim in claims)
