"""The tables that set retail transmission rates."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from ..figure import Figure
from ..worksheet import Entry, Worksheet

Service = Literal["network", "connection"]


@dataclass(eq=False, kw_only=True)
class TransmissionRow(Entry):
    applies: bool = True
    current: Figure | None = None
    percent: Figure | None = None
    adjustment: Figure | None = None
    final: Figure | None = None


@dataclass(eq=False, kw_only=True)
class Transmission(Worksheet[TransmissionRow]):
    """Rates moved by a uniform percentage."""

    kind: str = "transmission"
    charge: Service
    percent: Figure | None = None

    def about(self) -> dict[str, object]:
        return {"charge": self.charge}


@dataclass(eq=False, kw_only=True)
class ProvincialRate(Entry):
    """Its label is `network`, `line`, `transformation` or `connection`."""

    rates: list[Figure]
    changes: list[Figure]
    """From each rate to the next, so one fewer."""

    def figures(self) -> Iterator[tuple[str, Figure]]:
        yield from ((f"rate {at}", rate) for at, rate in enumerate(self.rates))
        yield from ((f"change {at}", change) for at, change in enumerate(self.changes, 1))


@dataclass(eq=False, kw_only=True)
class ProvincialRates(Worksheet[ProvincialRate]):
    kind: str = "provincial_rates"


@dataclass(eq=False, kw_only=True)
class WholesaleRow(Entry):
    unit: str | None = None
    rate: Figure | None = None
    kwh: Figure | None = None
    kw: Figure | None = None
    volume: Figure | None = None
    """Where one column holds the kWh or the kW, whichever the class is billed by."""
    amount: Figure | None = None
    share: Figure | None = None
    cost: Figure | None = None
    result: Figure | None = None


@dataclass(eq=False, kw_only=True)
class WholesaleCosts(Worksheet[WholesaleRow]):
    """Rates set so as to recover the distributor's own wholesale cost."""

    kind: str = "wholesale_costs"
    charge: Service
    costs: Literal["current", "forecast"]
    amount: Figure | None = None
    cost: Figure | None = None
    """The totals, where they are printed."""
    whole: bool = True
    """Every row was read."""

    def about(self) -> dict[str, object]:
        return {"charge": self.charge, "costs": self.costs, "rows": None if self.whole else "some unread"}
