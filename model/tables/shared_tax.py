"""The half of a change in tax since rebasing that goes to customers."""

from dataclasses import dataclass, field

from ..figure import Figure
from ..worksheet import Addend, Entry, Totalled, Worksheet


@dataclass(eq=False, kw_only=True)
class TaxedYear(Entry):
    income: Figure | None = None
    rate: Figure | None = None
    tax: Figure | None = None
    credits: Figure | None = None
    provision: Figure | None = None
    grossed_up: Figure | None = None


@dataclass(eq=False, kw_only=True)
class TaxChange(Worksheet[TaxedYear]):
    """The year of rebasing, then the rate year."""

    kind: str = "tax_change"
    change: Figure | None = None
    shared: Figure | None = None


@dataclass(eq=False, kw_only=True)
class Rebased(Addend):
    customers: Figure | None = None
    kwh: Figure | None = None
    kw: Figure | None = None
    fixed_rate: Figure | None = None
    volumetric_rate: dict[str, Figure] = field(default_factory=dict)
    fixed_revenue: Figure | None = None
    volumetric_revenue: dict[str, Figure] = field(default_factory=dict)
    """A model may give kWh and kW a column each."""
    revenue: Figure | None = None
    share: Figure | None = None


@dataclass(eq=False, kw_only=True)
class RebasedRevenue(Totalled[Rebased]):
    kind: str = "rebased_revenue"


@dataclass(eq=False, kw_only=True)
class TaxRider(Addend):
    customers: Figure | None = None
    kwh: Figure | None = None
    kw: Figure | None = None
    amount: Figure | None = None
    rider: Figure | None = None


@dataclass(eq=False, kw_only=True)
class TaxRiders(Totalled[TaxRider]):
    kind: str = "tax_riders"
    months: Figure | None = None
