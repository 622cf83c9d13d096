"""How each of the filing's sample bills changes, by component."""

from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from ..model.bill import SUBTOTALS
from ..warehouse.query import Record

COMPONENTS = {
    "distribution": ("Distribution rates", ("service_charge", "distribution_volumetric", "standby")),
    "riders": ("Riders and adders", ("rider", "smart_meter", "smart_metering_entity", "low_voltage")),
    "transmission": ("Transmission", ("network", "connection", "transmission")),
    "energy": ("Electricity and losses", ("energy", "line_losses")),
    "other": ("Regulatory and other", ()),
    "tax": ("Tax and rebate", ("tax", "rebate")),
    "rest": ("Rounding or not itemised", ()),
}
"""The name of each, and its kinds of bill line."""

_COMPONENT_OF = {key: component for component, (_, keys) in COMPONENTS.items() for key in keys}
_SUMS = {*SUBTOTALS, "after_tax", "total", "annualised"}


class Bar(NamedTuple):
    component: str
    amount: Decimal
    left: float
    width: float
    """In percent of the chart's width."""


class Impact(NamedTuple):
    rate_class: str | None
    kwh: Decimal | None
    kw: Decimal | None
    source: str
    current: Decimal
    proposed: Decimal
    changes: dict[str, Decimal]
    """By component. They add up to the change in the filed total."""

    @property
    def change(self) -> Decimal:
        return self.proposed - self.current

    def reach(self, sign: int) -> float:
        """The rises or the falls together, as a share of the current bill."""
        return float(sum(abs(amount) for amount in self.changes.values() if amount * sign > 0) / self.current)


class Impacts(list[Impact]):
    """The bills of one chart. They share a scale, which is the share of each current bill."""

    @property
    def components(self) -> dict[str, str]:
        return {key: name for key, (name, _) in COMPONENTS.items() if any(bill.changes[key] for bill in self)}

    @cached_property
    def _reach(self) -> list[float]:
        return [max(bill.reach(sign) for bill in self) for sign in (-1, 1)]

    def position(self, share: float | Decimal) -> float:
        falls, rises = self._reach
        return round(2 + 96 * (float(share) + falls) / (falls + rises), 2) if falls + rises else 50

    def bars(self, bill: Impact) -> list[Bar]:
        """Rises stack to the right of zero, and falls to the left."""
        bars, ends = [], {True: Decimal(0), False: Decimal(0)}
        for component, amount in bill.changes.items():
            if amount:
                start = ends[amount > 0]
                ends[amount > 0] = end = start + amount / bill.current
                left, right = sorted((self.position(start), self.position(end)))
                bars.append(Bar(component, amount, left, round(right - left, 2)))
        return bars


def bill_impacts(lines: list[Record]) -> Impacts:
    """The bills of one document that have both a current and a proposed total."""
    sides: dict[tuple[int, str], list[Record]] = {}
    for line in lines:
        if line["filed_total"] is not None:
            sides.setdefault((line["bill"], line["side"]), []).append(line)
    return Impacts(_impact(current, proposed) for current, proposed in _pairs(sides) if current[0]["filed_total"] > 0)


def _pairs(sides: dict[tuple[int, str], list[Record]]) -> list[tuple[list[Record], list[Record]]]:
    """A bill that is printed twice may have its soundest sides in different printings, so those pair by customer."""
    bills: dict[object, dict[str, list[list[Record]]]] = {}
    for (number, side), lines in sides.items():
        whole = (number, "current") in sides and (number, "proposed") in sides
        key = number if whole else (lines[0]["rate_class"], lines[0]["kwh"], lines[0]["kw"])
        bills.setdefault(key, {"current": [], "proposed": []})[side].append(lines)
    paired = (bill for bill in bills.values() if len(bill["current"]) == len(bill["proposed"]) == 1)
    return [(bill["current"][0], bill["proposed"][0]) for bill in paired]


def _impact(current: list[Record], proposed: list[Record]) -> Impact:
    changes = dict.fromkeys(COMPONENTS, Decimal(0))
    unread = set()
    for sign, lines in ((-1, current), (1, proposed)):
        for line in lines:
            if line["line_key"] not in _SUMS:
                component = _COMPONENT_OF.get(line["line_key"], "other")
                changes[component] += sign * _amount(line)
                if line["doubt"] and line["amount"] is None:
                    unread.add(component)
    # A component with a line that could not be read would show a false change, so it goes with the remainder.
    changes |= dict.fromkeys(unread, Decimal(0))
    head, total = current[0], proposed[0]["filed_total"]
    changes["rest"] = total - head["filed_total"] - sum(changes.values())
    return Impact(head["rate_class"], head["kwh"], head["kw"], head["source"], head["filed_total"], total, changes)


def _amount(line: Record) -> Decimal:
    """A rebate lowers the bill, whichever sign it is printed with."""
    amount = line["amount"] or Decimal(0)
    return -abs(amount) if line["line_key"] == "rebate" else amount
