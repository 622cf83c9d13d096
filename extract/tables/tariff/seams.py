"""Where a class's heading is lost, its second service charge shows that another class has begun."""

from itertools import groupby

from ....model.filing import Filing
from ....model.tariff import Charge

_LOST = "A class after "
_CLOSING = (
    "distribution_volumetric",
    "network",
    "connection",
    "wholesale_market",
    "rural_protection",
    "standard_supply",
)


def parted_classes(charges: list[Charge], headed: set[Charge]) -> list[list[Charge]]:
    """A class may have several service charges, but they come together, before its other rates, unless `headed`."""
    groups: list[list[Charge]] = [[]]
    for charge in charges:
        keys = [each.key for each in groups[-1]]
        has_ended = "standby" in keys or ("service_charge" in keys and any(key in _CLOSING for key in keys))
        if charge.key == "service_charge" and has_ended and charge not in headed:
            groups.append([])
        if len(groups) > 1 and charge.rate_class:
            charge.rate_class = f"{_LOST * (len(groups) - 1)}{charge.rate_class}"
        groups[-1].append(charge)
    return groups


def name_lost_classes(filing: Filing) -> None:
    """By the order in which the rest of the filing lists its classes."""
    lists = [[charge.rate_class for charge in tariff.charges] for tariff in filing.tariffs]
    lists += [[entry.rate_class for entry in sheet.entries] for sheet in filing.worksheets if sheet.kind == "step"]
    orders = [[name for name, _ in groupby(filter(None, names))] for names in lists]
    for tariff, order in zip(filing.tariffs, orders, strict=False):
        for at, lost in enumerate(order):
            if not lost.startswith(_LOST):
                continue
            neighbours = [order[at - 1], *order[at + 1 : at + 2]]
            names = {
                other[place]
                for other in orders
                for place in range(1, len(other))
                if [other[place - 1], *other[place + 1 : place + 2]] == neighbours and other[place] not in order
            }
            for charge in (charge for charge in tariff.charges if charge.rate_class == lost):
                if len(names) == 1:
                    charge.rate_class = order[at] = next(iter(names))
                else:
                    charge.label_doubt = "the heading of its class is lost"
