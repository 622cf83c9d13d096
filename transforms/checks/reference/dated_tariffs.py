"""The tariffs of a filing that reference values can be held against."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from ....model.filing import Filing
from ....model.tariff import Charge, Tariff
from ...normalise.rate_book import listing_of


class DatedTariff(NamedTuple):
    """One tariff, with its repeated printings merged."""

    kind: str
    zone: str | None
    effective_on: date | None
    charges: list[Charge]
    """Its priced lines that belong to a class."""

    @property
    def name(self) -> str:
        return f"{self.kind}|{self.zone}|{self.effective_on}"


def dated_tariffs(filing: Filing) -> Iterator[DatedTariff]:
    """A current tariff is left out: it was set for an earlier year, and approved then."""
    printings: dict[tuple[str, str | None, date | None], list[Tariff]] = {}
    for tariff in filing.tariffs:
        if tariff.kind != "current":
            day = tariff.effective_on or filing.effective_on
            printings.setdefault((tariff.kind, tariff.rate_zone, day), []).append(tariff)
    for key, tariffs in printings.items():
        charges = [found[0].charge for named in listing_of(tariffs).values() for found in named.values()]
        yield DatedTariff(*key, [charge for charge in charges if charge.rate and charge.rate_class])
