"""The deferral and variance account workform, and the tables that list riders."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum
from typing import Literal, NamedTuple

from ..figure import Figure, Source
from ..worksheet import Amounts, Entry, Worksheet, stored_as

RowRole = Literal["line", "subtotal", "total"]


class Holds(StrEnum):
    """What a column of the workform holds, in the words of a finding."""

    OPENING_PRINCIPAL = "opening principal"
    PRINCIPAL_MOVEMENT = "principal movement"
    CLOSING_PRINCIPAL = "closing principal"
    PRINCIPAL = "principal"
    PRINCIPAL_TRANSFERRED = "principal transferred"
    OPENING_INTEREST = "opening interest"
    INTEREST_MOVEMENT = "interest movement"
    LATER_INTEREST = "later interest"
    PROJECTED_INTEREST = "projected interest"
    CLOSING_INTEREST = "closing interest"
    INTEREST = "interest"
    INTEREST_TRANSFERRED = "interest transferred"
    TOTAL_CLAIM = "total claim"
    CUSTOMERS = "customers"
    KWH = "kWh"
    KW = "kW"
    VOLUME = "volume"
    NON_RPP_KWH = "non-RPP kWh"
    NON_RPP_KW = "non-RPP kW"
    NON_RPP_VOLUME = "non-RPP volume"
    SHARE = "share"
    SHARE_1590 = "1590 share"
    SHARE_1595 = "1595 share"
    ACCOUNT = "account"
    ALLOCATED_BY_KWH = "allocated by kWh"
    ALLOCATED_BY_NON_RPP_KWH = "allocated by non-RPP kWh"
    TOTAL = "total"
    RIDER = "rider"


class Column(NamedTuple):
    holds: Holds
    number: int | None = None
    """An account's number; or its place among the columns that hold the same, for movements and projections."""
    disposition: bool = False
    """It prints what leaves an account with the balance's own sign."""

    def __str__(self) -> str:
        return f"{self.holds}{f' {self.number}' if self.number else ''}{' (disposition)' * self.disposition}"


@dataclass(eq=False, kw_only=True)
class WorkformRow(Entry):
    role: RowRole = "line"
    account: str | None = None
    """Its number, or `global adjustment`."""
    unit: str | None = None
    cells: dict[Column, Figure] = field(default_factory=dict)
    blanks: set[Column] = field(default_factory=set)
    """A blank cell is nothing. A column in neither `cells` nor `blanks` was not read."""

    def figures(self) -> Iterator[tuple[str, Figure]]:
        return ((str(column), figure) for column, figure in self.cells.items())


@dataclass(eq=False, kw_only=True)
class WorkformTable(Worksheet[WorkformRow]):
    title: str
    """In the words of a finding: "the 2008 continuity schedule"."""
    columns: list[Column]

    def about(self) -> dict[str, object]:
        return {"columns": "|".join(map(str, self.columns)), "title": self.title}


@dataclass(eq=False, kw_only=True)
class AccountTable(WorkformTable):
    """A row for each account. Of kind `regulatory_assets`, `continuity`, `claim` or `clearance`."""

    opens: int | None = None
    closes: int | None = None
    """The years of a continuity schedule. One that ends in May, or is cut off, closes none."""

    def about(self) -> dict[str, object]:
        return {"opens": self.opens, "closes": self.closes} | super().about()


@dataclass(eq=False, kw_only=True)
class ClassTable(WorkformTable):
    """A row for each class. Of kind `earlier_shares`, `determinants`, or one of those below."""


@dataclass(eq=False, kw_only=True)
class ThresholdTest(ClassTable):
    kind: str = "threshold"
    claim: Figure | None = None
    claim_per_kwh: Figure | None = stored_as("claim per kWh")


@dataclass(eq=False, kw_only=True)
class Allocation(ClassTable):
    kind: str = "allocation"
    basis: Holds

    def about(self) -> dict[str, object]:
        return {"basis": self.basis} | super().about()


@dataclass(eq=False, kw_only=True)
class RiderCalculation(ClassTable):
    kind: str = "rider_calculation"
    topic: str
    """As `rider_topic` names it, or empty."""
    years: Figure | None = None
    months: Figure | None = None
    ends_on: tuple[date, Source] | None = None

    def about(self) -> dict[str, object]:
        return {"topic": self.topic} | super().about()


@dataclass(eq=False, kw_only=True)
class InterestMonth(Entry):
    rate: Figure
    interest: Figure
    month: date | None = None
    """Its last day."""


@dataclass(eq=False, kw_only=True)
class PrescribedInterest(Worksheet[InterestMonth]):
    """One period over which interest is projected."""

    kind: str = "prescribed_interest"
    interest: Figure | None = None
    """The effective rate."""


@dataclass(eq=False, kw_only=True)
class ListedRider(Amounts):
    parts: list[tuple[str, Figure | None]] = field(default_factory=list)
    """The riders that it adds up, each with its label. None is unreadable."""

    def figures(self) -> Iterator[tuple[str, Figure]]:
        yield from super().figures()
        yield from ((f"part {at}", figure) for at, (_, figure) in enumerate(self.parts, 1) if figure)


@dataclass(eq=False, kw_only=True)
class RiderList(Worksheet[ListedRider]):
    kind: str = "rider_list"
    topic: str

    def about(self) -> dict[str, object]:
        return {"topic": self.topic}
