"""The IRM Rate Generator's way from the Group 1 accounts to their riders."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ..figure import Figure
from ..worksheet import Addend, Entry, Totalled, Worksheet


class Balance(NamedTuple):
    """An account's principal, or its interest, through one year."""

    part: Literal["principal", "interest"]
    year: str
    opening: Figure | None
    added: dict[str, Figure]
    disposed: dict[str, Figure]
    closing: Figure | None

    def column(self, name: str) -> str:
        """As "2024 closing principal" or "2024 interest movement 1"."""
        return (
            f"{self.year} {name} {self.part}" if name in ("opening", "closing") else f"{self.year} {self.part} {name}"
        )


@dataclass(eq=False, kw_only=True)
class Account(Addend):
    account: str | None = None
    balances: list[Balance] = field(default_factory=list)
    principal_disposed: Figure | None = None
    interest_disposed: Figure | None = None
    """In the year of filing."""
    principal: Figure | None = None
    interest: Figure | None = None
    """What those dispositions leave."""
    projected_interest: dict[str, Figure] = field(default_factory=dict)
    total_interest: Figure | None = None
    claim: Figure | None = None
    reported: Figure | None = None
    variance: Figure | None = None
    claimed: bool | None = None

    def closing(self, part: str) -> Figure | None:
        return next((balance.closing for balance in reversed(self.balances) if balance.part == part), None)

    def figures(self) -> Iterator[tuple[str, Figure]]:
        for balance in self.balances:
            cells = {"opening": balance.opening, **balance.added, **balance.disposed, "closing": balance.closing}
            yield from ((balance.column(name), figure) for name, figure in cells.items() if figure)
        yield from super().figures()


@dataclass(eq=False, kw_only=True)
class Continuity(Totalled[Account]):
    kind: str = "group_1"
    columns: set[str] = field(default_factory=set)
    """The fields that have a column."""

    @property
    def accounts(self) -> dict[str, Account]:
        """1589 is shown again above the totals, and counts once."""
        found: dict[str, Account] = {}
        for entry in self.lines:
            found.setdefault(entry.account or entry.label, entry)
        return found


@dataclass(eq=False, kw_only=True)
class PrescribedRates(Worksheet[Entry]):
    kind: str = "prescribed_rates"
    rate: dict[str, Figure] = field(default_factory=dict)
    """For a year, in turn."""


@dataclass(eq=False, kw_only=True)
class Volumes(Addend):
    kwh: Figure | None = None
    kw: Figure | None = None
    non_rpp_kwh: Figure | None = None
    non_rpp_kw: Figure | None = None
    wmp_kwh: Figure | None = None
    wmp_kw: Figure | None = None
    net_kwh: Figure | None = None
    net_kw: Figure | None = None
    """Less wholesale market participants."""
    customers: Figure | None = None
    recovery_share: dict[str, Figure] = field(default_factory=dict)
    """By the vintage of account 1595."""


@dataclass(eq=False, kw_only=True)
class Determinants(Totalled[Volumes]):
    kind: str = "group_1_determinants"
    claim: Figure | None = None
    kwh: Figure | None = None
    claim_per_kwh: Figure | None = None
    """The threshold test."""


@dataclass(eq=False, kw_only=True)
class Allocated(Addend):
    share: dict[str, Figure] = field(default_factory=dict)
    account: dict[str, Figure] = field(default_factory=dict)
    total: Figure | None = None


@dataclass(eq=False, kw_only=True)
class Allocations(Totalled[Allocated]):
    kind: str = "group_1_allocation"


@dataclass(eq=False, kw_only=True)
class DeferralRider(Addend):
    kwh: Figure | None = None
    kw: Figure | None = None
    net_kwh: Figure | None = None
    net_kw: Figure | None = None
    amount: Figure | None = None
    non_wmp_amount: Figure | None = None
    rider: Figure | None = None
    non_wmp_rider: Figure | None = None


@dataclass(eq=False, kw_only=True)
class DeferralRiders(Totalled[DeferralRider]):
    kind: str = "group_1_riders"
    months: Figure | None = None


@dataclass(eq=False, kw_only=True)
class ClassBRider(Addend):
    all_kwh: Figure | None = None
    all_kw: Figure | None = None
    transition_kwh: Figure | None = None
    transition_kw: Figure | None = None
    excluded_kwh: dict[str, Figure] = field(default_factory=dict)
    excluded_kw: dict[str, Figure] = field(default_factory=dict)
    """Class A, and anything else that is taken off."""
    kwh: Figure | None = None
    kw: Figure | None = None
    share: Figure | None = None
    amount: Figure | None = None
    rider: Figure | None = None


@dataclass(eq=False, kw_only=True)
class ClassBRiders(Totalled[ClassBRider]):
    """Of kind `global_adjustment` or `capacity`."""

    months: Figure | None = None


@dataclass(eq=False, kw_only=True)
class Transition(Worksheet[Entry]):
    """The part of a balance that goes directly to customers who changed between Class A and Class B."""

    kind: str = "transition"
    topic: str
    all_kwh: Figure | None = None
    kwh: Figure | None = None
    share: Figure | None = None
    balance: Figure | None = None
    amount: Figure | None = None
    rest: Figure | None = None

    def about(self) -> dict[str, object]:
        return {"topic": self.topic}
