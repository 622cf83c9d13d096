"""The tables that print a rider for each class, grouped by the rider that they print."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from ....model.charges import rider_topic
from ....model.figure import Figure, Source, round_half_up
from ....model.filing import Filing
from ....model.tables.deferral import RiderCalculation, RiderList
from ....model.tables.forgone import Forgone
from ....model.tables.irm2 import InputSheet
from ....model.worksheet import PARTS, Amounts
from ..irm2.model_sheets import input_sheets
from . import headings
from .end_dates import Dated

Part = tuple[str | None, str]
"""A class, and "fixed" or "volumetric"."""


@dataclass(eq=False, slots=True)
class RiderTable:
    source: Source
    place: str
    topic: str
    amounts: dict[Part, Figure]
    period: tuple[Figure, int] | None = None
    """A length, and the months in its unit."""
    dates: list[Dated] = field(default_factory=list)
    name: str | None = None
    """Only the model's rider sheet has one."""
    is_list: bool = False
    """It only quotes riders, which may as well be last year's, or an option that was not taken."""


def alike(one: Figure, other: Figure) -> bool:
    places = min(one.places, other.places)
    return round_half_up(one.value, places) == round_half_up(other.value, places)


def mostly(agreements: list[bool]) -> bool:
    return any(agreements) and agreements.count(True) * 2 >= len(agreements)


def riders_of(filing: Filing) -> list[list[RiderTable]]:
    """Each rider's tables, from the one that works it out to the model's input sheet."""
    # A table of nothing but zeros is an unused template.
    tables = [table for table in _tables(filing) if any(figure.value for figure in table.amounts.values())]
    riders: list[list[RiderTable]] = []
    for table in tables:
        rivals = [rider for rider in riders if rider[0].topic == table.topic]
        same = next((rider for rider in rivals if _agree(rider[0], table)), None)
        # The only calculation of a rider and the only sheet for it belong together, however far apart they are.
        alone = sum(other.topic == table.topic for other in tables if other.name) == 1
        if not same and len(rivals) == 1 and alone and table.name and not rivals[0][0].is_list:
            same = rivals[0]
        if same:
            same.append(table)
        else:
            riders.append([table])
    return riders


def _agree(one: RiderTable, other: RiderTable) -> bool:
    pairs = [(figure, other.amounts[part]) for part, figure in one.amounts.items() if part in other.amounts]
    return mostly([alike(*pair) for pair in pairs if pair[0].value or pair[1].value])


def _tables(filing: Filing) -> Iterator[RiderTable]:
    yield from map(_calculated, filing.sheets(RiderCalculation))
    yield from map(_forgone, filing.sheets(Forgone))
    yield from map(_listed, filing.sheets(RiderList))
    yield from map(_typed, input_sheets(filing, "rider", "proposed"))


def _calculated(sheet: RiderCalculation) -> RiderTable:
    place = "the rider calculation"
    amounts: dict[Part, Figure] = {
        (row.rate_class, "fixed" if row.unit == "$" else "volumetric"): rider
        for row in sheet.entries
        if row.rate_class and (rider := row.cells.get(headings.RIDER))
    }
    period = (sheet.years, 12) if sheet.years else (sheet.months, 1) if sheet.months else None
    dates = [Dated(*sheet.ends_on, place)] if sheet.ends_on else []
    return RiderTable(sheet.source, place, sheet.topic, amounts, period, dates)


def _forgone(sheet: Forgone) -> RiderTable:
    amounts: dict[Part, Figure] = {
        (row.rate_class, row.part): row.rider for row in sheet.entries if row.rate_class and row.part and row.rider
    }
    return RiderTable(sheet.source, "the forgone revenue", "forgone", amounts, sheet.months and (sheet.months, 1))


def _listed(sheet: RiderList) -> RiderTable:
    place = "the sum of the riders" if any(row.parts for row in sheet.entries) else "the table of riders"
    return RiderTable(sheet.source, place, sheet.topic, _amounts(sheet.entries), is_list=True)


def _typed(sheet: InputSheet) -> RiderTable:
    place, name = "the model's rider sheet", sheet.name or ""
    amounts = _amounts(row for row in sheet.entries if row.applies)
    dates = [Dated(sheet.ends_on, sheet.source, place)] if sheet.ends_on else []
    return RiderTable(sheet.source, place, rider_topic(name) or name.lower(), amounts, dates=dates, name=name)


def _amounts(rows: Iterable[Amounts]) -> dict[Part, Figure]:
    return {
        (row.rate_class, part): figure
        for row in rows
        if row.rate_class
        for part in PARTS
        if (figure := row.amount(part))
    }
