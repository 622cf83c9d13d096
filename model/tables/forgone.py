"""Revenue forgone between the effective and the implementation date."""

from dataclasses import dataclass

from ..figure import Figure
from ..worksheet import Entry, Part, Worksheet, stored_as
from .deferral import RowRole


@dataclass(eq=False, kw_only=True)
class ForgoneRow(Entry):
    """A class's fixed or volumetric part, its sub-total, or the total."""

    role: RowRole = "line"
    part: Part | None = None
    twelfth: Figure | None = stored_as("twelfth of the forecast")
    volume: Figure | None = stored_as("volume forgone")
    current: Figure | None = stored_as("current rate")
    proposed: Figure | None = stored_as("proposed rate")
    difference: Figure | None = None
    revenue: Figure | None = stored_as("forgone revenue")
    rider: Figure | None = None


@dataclass(eq=False, kw_only=True)
class Forgone(Worksheet[ForgoneRow]):
    kind: str = "forgone"
    months_forgone: Figure | None = stored_as("months forgone")
    months: Figure | None = None
    """Of recovery."""

    def about(self) -> dict[str, object]:
        return {"topic": "forgone"}
