"""The parts of a filing that restate its results: summaries of changes, threshold tables, the manager's summary."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Literal

from ..bill import Bill, Side
from ..figure import Figure
from ..worksheet import Amounts, Entry, Worksheet


@dataclass(eq=False, kw_only=True)
class Change(Amounts):
    line: str
    """The figure of the model that it restates, as a key of the spellings under `rows.changes`."""


@dataclass(eq=False, kw_only=True)
class Changes(Worksheet[Change]):
    """One class's way from its current rates to the applied-for ones."""

    kind: str = "changes"
    whole: bool = True

    def about(self) -> dict[str, object]:
        return {"whole": "yes" if self.whole else "no"}


@dataclass(eq=False, kw_only=True)
class Listing(Worksheet[Amounts]):
    """One class's adders or riders on one side. The last entry is their total."""

    kind: str = "listing"
    side: Side
    of: str
    """`adder` or `rider`."""

    def about(self) -> dict[str, object]:
        return {"side": self.side, "of": self.of}


@dataclass(eq=False)
class Impact:
    """One part of a bill, before and after."""

    proposed: Figure | None = None
    current: Figure | None = None
    change: Figure | None = None
    percent: Figure | None = None
    share: Figure | None = None


@dataclass(eq=False, kw_only=True)
class Level(Entry):
    """A bill at one level of consumption."""

    kwh: Figure
    adjusted: Figure | None = None
    kw: Figure | None = None
    load_factor: Figure | None = None
    parts: dict[str, Impact] = field(default_factory=dict)
    """By the keys of the spellings under `rows.bill_parts`."""

    def figures(self) -> Iterator[tuple[str, Figure]]:
        yield from super().figures()
        for part, impact in self.parts.items():
            yield from ((f"{part} {name}", figure) for name, figure in vars(impact).items() if figure)


@dataclass(eq=False, kw_only=True)
class BillLevels(Worksheet[Level]):
    """The model's "rate class threshold test"."""

    kind: str = "bill_levels"
    bill: Bill
    """The bill that it follows."""
    number: int
    """That bill's place among the document's."""

    def about(self) -> dict[str, object]:
        return {"bill": self.number}


Direction = Literal["up", "down", "unknown"]


@dataclass(eq=False, kw_only=True)
class Claim(Entry):
    """Something that a summary states. Its label is its subject."""

    supposing: str | None = None
    """It holds only for a recovery over so many years."""


@dataclass(eq=False, kw_only=True)
class FigureClaim(Claim):
    """Of a factor or an adder."""

    stated: Figure
    direction: Direction | None = None
    """Set where words or brackets carry the sign, and the figure does not."""
    years: tuple[int, ...] = ()
    """Those that its sentence mentions."""
    also: tuple[str, ...] = ()
    """The sentence's other subjects, to which the figure might belong instead."""


@dataclass(eq=False, kw_only=True)
class BillClaim(FigureClaim):
    role: Literal["current", "proposed", "either", "change", "percent"]
    kwh: tuple[Decimal, ...] = ()
    kwh_elsewhere: tuple[Decimal, ...] = ()
    """The levels of consumption that its own sentence names, and that the rest of the summary does."""
    of_a_part: bool = False
    """It may speak of a part of the bill, not its total."""


@dataclass(eq=False, kw_only=True)
class StructureClaim(Claim):
    debt: Figure
    equity: Figure
    equity_first: bool = False


@dataclass(eq=False, kw_only=True)
class RiderClaim(Claim):
    """Of a rider's end date, or of its period in years."""

    topic: str
    ends_on: date | None = None
    period: str | None = None


@dataclass(eq=False, kw_only=True)
class Claims(Worksheet[Claim]):
    kind: str = "claims"
    dated: date | None = None

    def about(self) -> dict[str, object]:
        return {"dated": self.dated}
