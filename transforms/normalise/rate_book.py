"""The rates of a filing by side and class, each with all its printings."""

from collections.abc import Iterator
from dataclasses import dataclass

from ...model.bill import Side
from ...model.figure import Figure
from ...model.filing import Filing
from ...model.own_files import Files
from ...model.tariff import Charge, Tariff
from ..parameters import parameters_for


@dataclass(frozen=True, slots=True)
class Printing:
    tariff: Tariff
    charge: Charge

    @property
    def place(self) -> str:
        """In words: "the model's proposed rates", "the approved tariff"."""
        return f"the model's {self.tariff.kind} rates" if self.tariff.in_model else f"the {self.tariff.kind} tariff"


Listing = dict[str | None, dict[str, list[Printing]]]
"""By class, then by the charge's name. Of a charge's printings, the one that the others should copy comes first."""


class RateBook:
    """The current and the proposed rates that a filing's calculations use.

    Last year's approved tariff, where it is attached, is the source of the current rates. The approved tariff of a
    rate order stands as the proposed side, unless the document has a proposed one too.
    """

    def __init__(self, filing: Filing, own_parameters: Files = ()) -> None:
        self.parameters = parameters_for(filing.effective_on, own_parameters)
        """The reference values around the filing's date."""
        self.sides: dict[Side, Listing] = {"current": {}, "proposed": {}}
        self.zoned = len({tariff.rate_zone for tariff in filing.tariffs}) > 1
        for side, tariffs in _by_side(filing).items() if not self.zoned else ():
            self.sides[side] = listing_of(tariffs)

    def charges(self, side: Side, rate_class: str | None) -> list[Charge]:
        return [printings[0].charge for printings in self.sides[side].get(rate_class, {}).values()]

    def charge(self, side: Side, rate_class: str | None, name: str) -> Charge | None:
        printings = self.sides[side].get(rate_class, {}).get(name)
        return printings[0].charge if printings else None

    def rate(self, side: Side, rate_class: str | None, name: str) -> Figure | None:
        charge = self.charge(side, rate_class, name)
        return charge.rate if charge else None

    def classes(self, side: Side) -> Iterator[str]:
        return (rate_class for rate_class in self.sides[side] if rate_class)


def listing_of(tariffs: list[Tariff]) -> Listing:
    listing: Listing = {}
    for tariff in sorted(tariffs, key=lambda tariff: (tariff.kind != "approved", not tariff.in_model)):
        for charge in tariff.charges:
            listing.setdefault(charge.rate_class, {}).setdefault(charge.name, []).append(Printing(tariff, charge))
    for charges in listing.values():
        for printings in charges.values():
            printings.sort(key=lambda printing: printing.charge.rate is None or bool(printing.charge.rate.doubt))
    return listing


def _by_side(filing: Filing) -> dict[Side, list[Tariff]]:
    kinds = {
        kind: [tariff for tariff in filing.tariffs if tariff.kind == kind]
        for kind in ("current", "proposed", "approved")
    }
    start = filing.effective_on
    earlier = [tariff for tariff in kinds["approved"] if start and tariff.effective_on and tariff.effective_on < start]
    last = max((tariff.effective_on for tariff in earlier if tariff.effective_on), default=None)
    proposed = kinds["proposed"] or [tariff for tariff in kinds["approved"] if tariff not in earlier]
    return {
        "current": kinds["current"] + [tariff for tariff in earlier if tariff.effective_on == last],
        "proposed": [tariff for tariff in proposed if tariff.effective_on in (start, None)],
    }
