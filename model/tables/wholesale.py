"""What a distributor buys wholesale, from which its transmission and low voltage rates are set."""

from dataclasses import dataclass, field
from typing import Literal

from ..figure import Figure
from ..worksheet import Addend, Entry, Totalled, Worksheet

SERVICES = ("network", "line", "transformation")
Stage = Literal["historical", "current", "forecast"]
STAGES: tuple[Stage, ...] = ("historical", "current", "forecast")


@dataclass(eq=False, kw_only=True)
class BilledUnits(Entry):
    charge: str
    rate: Figure | None = None
    metered_kwh: Figure | None = None
    kw: Figure | None = None
    loss_factor: Figure | None = None
    kwh: Figure | None = None


@dataclass(eq=False, kw_only=True)
class BillingUnits(Worksheet[BilledUnits]):
    kind: str = "billing_units"


@dataclass(eq=False, kw_only=True)
class SupplierRate(Entry):
    """Its label is one of `SERVICES`."""

    historical: dict[str, Figure] = field(default_factory=dict)
    current: dict[str, Figure] = field(default_factory=dict)
    forecast: dict[str, Figure] = field(default_factory=dict)
    """By the heading of each period."""

    def at(self, stage: Stage) -> list[Figure]:
        return [*getattr(self, stage).values()]


@dataclass(eq=False, kw_only=True)
class SupplierRates(Worksheet[SupplierRate]):
    """The uniform transmission rates, or a host distributor's."""

    kind: str = "supplier_rates"


@dataclass(eq=False, kw_only=True)
class WholesaleMonth(Addend):
    """Each is by service."""

    units: dict[str, Figure] = field(default_factory=dict)
    rate: dict[str, Figure] = field(default_factory=dict)
    amount: dict[str, Figure] = field(default_factory=dict)
    connection: Figure | None = None


@dataclass(eq=False, kw_only=True)
class WholesaleBilling(Totalled[WholesaleMonth]):
    """A year's demand from one supplier, or from all, at one stage's rates."""

    kind: str = "wholesale_billing"
    stage: Stage
    supplier: int | None
    """Its place among the stage's tables. None for their total."""
    network_cost: Figure | None = None
    credit: Figure | None = None
    connection_cost: Figure | None = None
    """Less the credit for low voltage switchgear."""

    def about(self) -> dict[str, object]:
        return {"stage": self.stage, "supplier": "all" if self.supplier is None else self.supplier + 1}


@dataclass(eq=False, kw_only=True)
class LowVoltageShare(Addend):
    connection_rate: Figure | None = None
    kwh: dict[str, Figure] = field(default_factory=dict)
    kw: dict[str, Figure] = field(default_factory=dict)
    units: dict[str, Figure] = field(default_factory=dict)
    """Either, in one column. Each may be given as billed, and also as metered."""
    revenue: Figure | None = None
    share: Figure | None = None
    cost: Figure | None = None
    rate: Figure | None = None


@dataclass(eq=False, kw_only=True)
class LowVoltageRates(Totalled[LowVoltageShare]):
    kind: str = "low_voltage_rates"
    cost: Figure | None = None
