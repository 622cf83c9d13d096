"""A distributor's service charges and volumetric rates over the years."""

from typing import NamedTuple

from ..warehouse.report_data import DatedRate

_TITLES = {"service_charge": "Service charge", "distribution_volumetric": "Volumetric rate"}
_FIRMEST_LAST = ("proposed", "current", "approved")


class Series(NamedTuple):
    title: str
    unit: str | None
    rates: list[DatedRate]
    """One for each date, oldest first."""

    def slots(self) -> list[DatedRate | None]:
        """The chart's columns. None stands for years of which no tariff is held."""
        slots: list[DatedRate | None] = []
        for rate in self.rates:
            if slots and (last := slots[-1]) and int(rate.effective_on[:4]) - int(last.effective_on[:4]) > 1:
                slots.append(None)
            slots.append(rate)
        return slots

    def share(self, rate: DatedRate) -> float:
        """Of the highest rate, measured from zero."""
        highest = max(each.rate for each in self.rates)
        return max(0, float(rate.rate / highest)) if highest > 0 else 0


class ClassHistory(NamedTuple):
    rate_zone: str | None
    rate_class: str
    series: list[Series]


def rate_history(rates: list[DatedRate]) -> list[ClassHistory]:
    """The classes with a rate on two dates or more. `rates` is oldest first."""
    classes: dict[tuple[str | None, str], list[DatedRate]] = {}
    for rate in rates:
        classes.setdefault((rate.rate_zone, rate.class_id or rate.rate_class), []).append(rate)
    histories = (ClassHistory(zone, own[-1].rate_class, _series(own)) for (zone, _), own in classes.items())
    return [history for history in histories if history.series]


def _series(rates: list[DatedRate]) -> list[Series]:
    charges: dict[tuple[str, str | None], dict[str, DatedRate]] = {}
    for rate in sorted(rates, key=lambda rate: (rate.effective_on, _FIRMEST_LAST.index(rate.tariff))):
        charges.setdefault((rate.charge_key, rate.unit), {})[rate.effective_on] = rate
    series = (Series(_TITLES[key], unit, list(dated.values())) for (key, unit), dated in charges.items())
    return sorted((each for each in series if len(each.rates) > 1), key=lambda each: each.title)
