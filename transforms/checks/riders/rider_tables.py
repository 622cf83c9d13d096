"""The tables that print a rider for each class, grouped by the rider that they print."""

from dataclasses import dataclass, field
from datetime import date

from ....model.charges import rider_topic
from ....model.figure import Figure, round_half_up
from ....model.filing import Filing
from ....model.worksheet import Worksheet
from .end_dates import Dated

Part = tuple[str | None, str]
"""A class, and "fixed" or "volumetric"."""

_PLACES = {
    "rider_calculation": "the rider calculation",
    "forgone": "the forgone revenue",
    "rider_list": "the table of riders",
    "rider": "the model's rider sheet",
}


@dataclass(eq=False, slots=True)
class RiderTable:
    sheet: Worksheet
    topic: str
    amounts: dict[Part, Figure] = field(default_factory=dict)

    @property
    def place(self) -> str:
        summed = any("part 1" in entry.words for entry in self.sheet.entries)
        return "the sum of the riders" if summed else _PLACES[self.sheet.kind]

    @property
    def is_list(self) -> bool:
        """It only quotes riders, which may as well be last year's, or an option that was not taken."""
        return self.sheet.kind == "rider_list"

    @property
    def period(self) -> tuple[Figure, int] | None:
        figures = self.sheet.figures
        return (figures["years"], 12) if "years" in figures else (figures["months"], 1) if "months" in figures else None

    @property
    def dates(self) -> list[Dated]:
        printed = [(entry.words["on"], entry.source) for entry in self.sheet.entries if "on" in entry.words]
        printed += [(self.sheet.words["ends_on"], self.sheet.source)] if "ends_on" in self.sheet.words else []
        return [Dated(date.fromisoformat(on), source, self.place) for on, source in printed]


def alike(one: Figure, other: Figure) -> bool:
    places = min(one.places, other.places)
    return round_half_up(one.value, places) == round_half_up(other.value, places)


def mostly(agreements: list[bool]) -> bool:
    return any(agreements) and agreements.count(True) * 2 >= len(agreements)


def riders_of(filing: Filing) -> list[list[RiderTable]]:
    """Each rider's tables, from the one that works it out to the model's input sheet."""
    tables = [table for kind in _PLACES for sheet in filing.sheets(kind) if (table := _table(sheet)).amounts]
    riders: list[list[RiderTable]] = []
    for table in tables:
        rivals = [rider for rider in riders if rider[0].topic == table.topic]
        same = next((rider for rider in rivals if _agree(rider[0], table)), None)
        # The only calculation of a rider and the only sheet for it belong together, however far apart they are.
        alone = sum((other.topic, other.sheet.kind) == (table.topic, "rider") for other in tables) == 1
        if not same and len(rivals) == 1 and alone and table.sheet.kind == "rider" and not rivals[0][0].is_list:
            same = rivals[0]
        if same:
            same.append(table)
        else:
            riders.append([table])
    return riders


def _agree(one: RiderTable, other: RiderTable) -> bool:
    pairs = [(figure, other.amounts[part]) for part, figure in one.amounts.items() if part in other.amounts]
    return mostly([alike(*pair) for pair in pairs if pair[0].value or pair[1].value])


def _table(sheet: Worksheet) -> RiderTable:
    name = sheet.words.get("name", "")
    table = RiderTable(sheet, sheet.words.get("topic") or rider_topic(name) or name.lower())
    for entry in sheet.entries if sheet.words.get("side") != "current" else ():
        if entry.rate_class and entry.words.get("applies") != "no":
            own = entry.words.get("part") or ("fixed" if entry.words.get("unit") == "$" else "volumetric")
            for part, column in ((own, "rider"), ("fixed", "fixed"), ("volumetric", "volumetric")):
                if column in entry.figures:
                    table.amounts[entry.rate_class, part] = entry.figures[column]
    if not any(figure.value for figure in table.amounts.values()):
        table.amounts.clear()  # an unused template
    return table
