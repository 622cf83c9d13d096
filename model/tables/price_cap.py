"""The Price Cap IR sheet of the third- and fourth-generation rate generators."""

from dataclasses import dataclass

from ..figure import Figure
from ..worksheet import Entry, Part, Worksheet


@dataclass(eq=False, kw_only=True)
class PriceCapRow(Entry):
    current_fixed: Figure | None = None
    fixed_adjustment: Figure | None = None
    current_volumetric: Figure | None = None
    volumetric_adjustment: Figure | None = None
    index: Figure | None = None
    proposed_fixed: Figure | None = None
    proposed_volumetric: Figure | None = None

    def current(self, part: Part) -> Figure | None:
        return self.current_fixed if part == "fixed" else self.current_volumetric

    def adjustment(self, part: Part) -> Figure | None:
        return self.fixed_adjustment if part == "fixed" else self.volumetric_adjustment

    def proposed(self, part: Part) -> Figure | None:
        return self.proposed_fixed if part == "fixed" else self.proposed_volumetric


@dataclass(eq=False, kw_only=True)
class PriceCap(Worksheet[PriceCapRow]):
    kind: str = "price_cap"
    inflation: Figure | None = None
    productivity: Figure | None = None
    stretch: Figure | None = None
    index: Figure | None = None
