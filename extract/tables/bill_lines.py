"""Put the figures of one row of a bill under their columns."""

import re
from collections.abc import Iterator

from ...model.bill import BillLine, Pricing, Side, line_key
from ...model.figure import Figure
from ..columns import Columns
from ..fields import Fields, Slot, unit_of

# Distribution (kW) | Smart Meter Rider (per month) | Additional Fixed Rate Riders
_LABEL_UNIT = re.compile(r"\((?:\$/)?(kwh|kw|kva)\)|\((?:fixed|per month|\$/customer/month)\)|\bfixed rate rider", re.I)


def bill_line(fields: Fields, columns: Columns, sides: tuple[Side, ...]) -> BillLine:
    line = BillLine(fields.label, line_key(fields.label), fields.row.source, _unit(fields))
    slots = _aligned(fields, columns, line)

    def figure(name: str) -> Figure | None:
        return slots[name].figure if slots and name in slots else None

    for side in sides:
        smudged = any(name.startswith(side) and slot.figure is None for name, slot in (slots or {}).items())
        charge = figure(f"{side} charge") or figure(f"{side} total")
        line.sides[side] = Pricing(figure(f"{side} volume"), figure(f"{side} rate"), charge, slots is None or smudged)
    line.change, line.percent, line.share = figure("change"), figure("percent"), figure("share")
    if line.source.converted:
        _mark_lost_figures(line)
    return line


def _aligned(fields: Fields, columns: Columns, line: BillLine) -> dict[str, Slot] | None:
    """By position, unless that puts a figure where it cannot belong: a converter may squeeze blank cells out."""
    row = fields.row
    placed = len(row.cells) > (1 if row.grid or len(fields.slots) == 1 else 2)
    slots = columns.align(fields) if placed else None
    if slots and all(_suits(name, slot, line) for name, slot in slots.items()):
        return slots
    loose = row.source.converted and not row.grid  # Its gaps are spaces, and say little of where a figure stood.
    return _by_shape(fields, columns, line) if slots or loose or not placed else None


def _mark_lost_figures(line: BillLine) -> None:
    """An amount cut to one decimal, or a blank that the line's own change contradicts."""
    charges = [pricing.charge for pricing in line.sides.values() if pricing.charge]
    for charge in charges:
        if charge.places == 1 and any(other.places == 2 for other in (*charges, line.change) if other):
            charge.doubt = charge.doubt or "its last digit is clipped"
    if len(line.sides) == 2 and len(charges) == 1 and line.change and abs(line.change.value) != abs(charges[0].value):
        for pricing in line.sides.values():
            pricing.unread = pricing.unread or not (pricing.charge or pricing.rate)


def _unit(fields: Fields) -> str | None:
    """A dollar sign that is no cell of its own may be the first rate's, and says nothing of its unit."""
    if fields.unit and (fields.unit != "$" or any(cell.text == "$" for cell in fields.row.cells)):
        return fields.unit
    in_label = _LABEL_UNIT.search(fields.label)
    return unit_of(in_label[1] or "$") if in_label else None


def _by_shape(fields: Fields, columns: Columns, line: BillLine) -> dict[str, Slot] | None:
    """Place the figures of a plain line of text, where blank cells leave no trace, by how many there are."""
    slots = fields.fitted(len(columns.names))
    if fields.damaged and len(slots) != len(columns.names):
        return None
    for impact in _impact_columns(slots, columns, line):
        for shape, sure in _shapes(columns, line):
            named = dict(zip(shape + impact, slots, strict=False))
            if len(shape) + len(impact) == len(slots) and all(_suits(name, slot, line) for name, slot in named.items()):
                for figure in fields.figures:
                    figure.suspect = figure.suspect or not sure
                return named
    return None


def _impact_columns(slots: list[Slot], columns: Columns, line: BillLine) -> Iterator[list[str]]:
    """A change from nothing has no percentage, and a rebate may have no change."""
    impact = [name for name in columns.names if " " not in name]
    last = slots[-1].figure
    if impact[-1:] not in (["percent"], ["share"]) or last is None or last.percent or len(slots) == len(columns.names):
        yield impact
    if "percent" in impact:
        yield [name for name in impact if name != "percent"]
    if slots[-1].dash:
        yield impact
    if line.key == "rebate":
        yield []


def _shapes(columns: Columns, line: BillLine) -> Iterator[tuple[list[str], bool]]:
    """The columns that such a line may fill, the likeliest first, and whether their count alone is proof."""
    priced = [name for name in columns.names if " " in name]
    if len(priced) > 3 and "current total" in priced:
        yield priced, True
        priced.remove("current total")

    def without(*endings: str) -> list[str]:
        return [name for name in priced if not name.endswith(endings)]

    yield priced, True
    yield without("volume", "rate"), True
    if line.key in ("tax", "rebate"):
        yield without("volume"), True
    elif not line.is_charge:
        yield without("rate"), False
    elif "proposed charge" in priced:  # a new charge, with nothing on the current side
        yield [name for name in priced if name.startswith("proposed")], False
        yield ["proposed charge"], False
        yield without("current rate"), False
        yield without("rate"), False


def _suits(name: str, slot: Slot, line: BillLine) -> bool:
    """A percentage is never an amount, and a volume has no dollar sign unless it is the base of a tax."""
    if slot.figure is None:
        return True
    if slot.figure.percent:
        return name in ("percent", "share") or (name.endswith("rate") and line.key in ("tax", "rebate"))
    return not (name.endswith("volume") and line.is_charge and "$" in slot.figure.text)
