"""The tables that set transmission rates so as to recover wholesale costs."""

from collections.abc import Sequence

from ....model.tables.transmission import (
    WholesaleCosts,
    WholesaleRow,
)
from ....model.words import Vocabulary
from ...layout.fit import Fit
from ...layout.kinds import FINE, MONEY, PERCENT, Kind, Role, Rows
from ...layout.lines import Line
from ...layout.relations import ANY_SCALE, Formula
from ..classes import class_named, class_of, sum_of
from .uniform import service_of

_SERVICES, _COSTS = Vocabulary("services"), Vocabulary("costs")
_SUBJECTS = Vocabulary("subjects")
_DESCRIPTION = Vocabulary("transmission_labels")


def _build_wholesale(fit: Fit) -> str | None:
    texts = [fit.headings, *(line.label for line in fit.table.lines), *(row.text for row in fit.table.caption[-2:])]
    services = next((keys for text in texts if len(keys := {each.key for each in _SERVICES.sequence(text)}) == 1), None)
    if services is None:
        return "nothing says whether it is for network or connection rates"
    sheet = WholesaleCosts(
        source=fit.source, charge="network" if "network" in services else "connection", costs="current"
    )
    # The first table only re-aligns the rates to today's costs, though it may call its result proposed.
    before = fit.document.filing.sheets(WholesaleCosts)[-1:]
    results = {str(entry.result) for each in before if each.costs == "current" for entry in each.entries}
    carries_on = 2 * sum(str(placed.figures.get("rate")) in results for placed in fit.placed) > len(fit.placed)
    if carries_on or _COSTS.key(fit.heading("cost") or fit.headings) or _COSTS.key(fit.heading("rate")):
        sheet.costs = "forecast"
    for line, _, figures in fit.placed:
        if sum_of(line) or (not line.label and "rate" not in figures):
            sheet.amount, sheet.cost = figures.get("amount"), figures.get("cost")
            continue
        if not line.is_placed and ("kwh" in figures) != ("kw" in figures):
            figures["volume"] = figures.pop("kwh", None) or figures.pop("kw")
        described = _DESCRIPTION.find(line.label)
        name = line.label[: described.start].strip() if described else class_of(line)
        # A class with several rates is named once.
        rate_class = (
            class_named(name) or class_of(line) if name else sheet.entries[-1].rate_class if sheet.entries else None
        )
        sheet.entries.append(
            WholesaleRow(label=line.label, source=line.source, rate_class=rate_class, unit=line.unit, **figures)
        )
    sheet.whole = None not in fit.cells
    fit.add(sheet)
    return None


def _is_after_costs(body: Sequence[Line], line: Line) -> bool:
    again = any(line.label == each.label for each in body) or service_of(line) != service_of(body[-1])
    return bool(sum_of(body[-1])) or (again and bool(line.above) and not sum_of(line))


def _is_of_transmission(fit: Fit) -> bool:
    """Any revenue is a rate times a volume, so it takes all the arithmetic, or else a word for the subject."""
    if any(
        found.key == "low_voltage" for found in _SUBJECTS.sequence(f"{fit.heading('cost')} {fit.heading('result')}")
    ):
        return False
    texts = (fit.headings, fit.table.lines[0].label, *(row.text for row in fit.table.caption[-3:]))
    return fit.borne_out == len(fit.kind.relations) or any(map(_DESCRIPTION.key, texts))


def _over(units: float, kwh: float, kw: float) -> float:
    return units / (kw or kwh)


WHOLESALE_COSTS = Kind(
    "wholesale_costs",
    "a table of transmission rates",
    Rows(
        lambda line: (len(line.slots) > 4 and (class_of(line) or service_of(line))) or None,
        _is_after_costs,
    ),
    _build_wholesale,
    roles=(
        Role("rate", FINE, needed=True, repeats=("price", "wholesale_costs.result")),
        Role("kwh", MONEY),
        Role("kw", MONEY),
        Role("amount", MONEY, needed=True),
        Role("share", PERCENT),
        Role("cost", MONEY, needed=True),
        Role("result", FINE, needed=True, spelled="rate"),
    ),
    relations=(
        Formula("amount", ("rate", "kwh", "kw"), lambda rate, kwh, kw: rate * (kw or kwh), optional=("kwh", "kw")),
        Formula("result", ("cost", "kwh", "kw"), _over, optional=("kwh", "kw")),
        Formula("share", ("amount",), abs, scaled=ANY_SCALE),
        Formula("cost", ("amount",), abs, scaled=(0.5, 2)),
    ),
    blanks=(("kwh",), ("kw",), ("rate", "kwh", "kw", "result"), ("share",)),
    least=7,
    admits=_is_of_transmission,
)
