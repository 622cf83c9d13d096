"""A filing's tariffs side by side: current, proposed and approved."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from ..warehouse.query import Record

_KINDS = ("current", "proposed", "approved")


class Column(NamedTuple):
    kind: str
    effective_on: date | None


class Line(NamedTuple):
    rates: list[Record | None]
    """One for each column."""

    @property
    def latest(self) -> Record:
        return next(rate for rate in reversed(self.rates) if rate)

    @property
    def change(self) -> Decimal | None:
        """From the first column to the last, if both were read soundly and in one unit."""
        first, last = self.rates[0], self.rates[-1]
        if not first or not last or first is last or first["doubt"] or last["doubt"]:
            return None
        comparable = all(first[name] == last[name] for name in ("unit", "per_30_days"))
        return last["rate"] - first["rate"] if comparable and None not in (first["rate"], last["rate"]) else None


class Table(NamedTuple):
    rate_zone: str | None
    columns: list[Column]
    classes: dict[str | None, list[Line]]


def tariff_tables(documents: list[list[Record]]) -> list[Table]:
    """A table for each rate zone. `documents` has each file's printings; the first sound one is shown."""
    zones: dict[str | None, list[Record]] = {}
    for rates in documents:
        for rate in rates:
            zones.setdefault(rate["rate_zone"], []).append(rate)
    return [_table(zone, rates) for zone, rates in zones.items()]


def _table(zone: str | None, rates: list[Record]) -> Table:
    columns = _columns(rates)
    places = {column: at for at, column in enumerate(columns)}
    names: dict[str | None, str | None] = {}
    classes: dict[str | None, dict[str, Line]] = {}
    # The last column sets the order of the lines.
    for rate in sorted(rates, key=lambda rate: -places.get(_column(rate), -1)):
        if (at := places.get(_column(rate))) is not None:
            lines = classes.setdefault(names.setdefault(rate["class_name"], rate["rate_class"]), {})
            line = lines.setdefault(rate["charge_name"], Line([None] * len(columns)))
            held = line.rates[at]
            if held is None or _flaws(rate) < _flaws(held):
                line.rates[at] = rate
    classless_last = sorted(classes, key=lambda name: name is None)
    return Table(zone, columns, {name: list(classes[name].values()) for name in classless_last})


def _flaws(rate: Record) -> tuple[bool, bool]:
    return not rate["preferred"], bool(rate["doubt"])


def _column(rate: Record) -> Column:
    return Column(rate["tariff"], None if rate["tariff"] == "current" else rate["effective_on"])


def _columns(rates: list[Record]) -> list[Column]:
    """Oldest first. Last year's approved tariff, attached to an application, would only repeat the current one."""
    columns = list(dict.fromkeys(map(_column, rates)))
    applied_for = [column.effective_on for column in columns if column.kind == "proposed" and column.effective_on]
    if applied_for and Column("current", None) in columns:
        columns = [
            column
            for column in columns
            if column.kind != "approved" or (column.effective_on or date.max) >= min(applied_for)
        ]
    return sorted(
        columns, key=lambda each: (each.kind != "current", each.effective_on or date.max, _KINDS.index(each.kind))
    )
