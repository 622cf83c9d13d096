"""Line-by-line bill tables: current beside proposed, or a lone sample bill."""

import re

from ...model.bill import SIDES, Bill, BillLine, Pricing, Side, line_key
from ...model.figure import Figure
from ...model.filing import Filing
from ..columns import Columns, Headings
from ..fields import Fields, Slot, split_row, unit_of
from ..rows import Row
from .bill_heads import read_head
from .class_rows import PAGE_FURNITURE

_HEADINGS = Headings(
    {
        "share": r"% of total(?: bill)?",
        "charge": r"volume x rate|\bcharge\b(?: \(?\$\)?(?! change(?! \$)))?",
        "volume": r"\bvolume\b",
        "rate": r"\brate\b(?: \(?\$\)?)?",
        "change": r"\$ change|change \$|\$",
        "percent": r"% change|change %|%",
    }
)
_HEADING_ROW = re.compile(r"\bvolume\b.*\bcharge\b", re.I)
_RATE_ABOVE = re.compile(r"\brate\b(?! component| description)", re.I)
_LABEL_UNIT = re.compile(
    r"\((?:\$/)?(kwh|kw|kva)\)|\((?:fixed|per month|\$/customer/month)\)", re.I
)  # Distribution (kW)
_HEAD_ROW = re.compile(r"consumption|demand\b|[\d,.]+ ?kwh?$", re.I)
_BETWEEN_LINES = 8
_LEAST_LINES = 4


def read_bills(rows: list[Row], filing: Filing) -> None:
    floor = 0
    for at, row in enumerate(rows):
        if row.taken or len(row.text) > 200 or not _HEADING_ROW.search(row.text):
            continue
        columns = _columns(rows, at)
        body, end = _body(rows, at) if columns else ([], at)
        if columns is None or len(body) < _LEAST_LINES:
            continue
        sides: tuple[Side, ...] = tuple(side for side in SIDES if f"{side} charge" in columns.names)
        bill = Bill(None, row.source, sides)
        columns.learn(body)
        bill.lines = [_line(fields, columns, bill) for fields in body]
        _name_total(bill)
        start = read_head(bill, rows, floor, at, end)
        _mark_damage(bill, body, filing)
        if len(sides) == 1 and "proposed volume" in columns.names:
            filing.unread.append(f"the bill at {bill.source}: its right half is cut off")
        for taken in rows[start:end]:
            taken.taken = True
        filing.bills.append(bill)
        floor = end


def _columns(rows: list[Row], at: int) -> Columns | None:
    """Name each column with its side: the second "Volume" is the proposed one."""
    columns = _HEADINGS.find(rows[at])
    lone = columns.names.count("volume") == 1
    if lone and "rate" not in columns.names and at and (above := list(_RATE_ABOVE.finditer(rows[at - 1].text))):
        columns = Columns(["rate", *columns.names], [rows[at - 1].span(*above[-1].span()), *columns.spans])
    if not {"volume", "rate", "charge"} <= set(columns.names) or columns.names.count("volume") > 2:
        return None
    names: list[str] = []
    for name in columns.names:
        if name in ("volume", "rate", "charge"):
            again = "current total" if lone else f"proposed {name}"
            name = again if f"current {name}" in names else f"current {name}"
        names.append(name)
    return Columns(names, columns.spans) if len(set(names)) == len(names) else None


def _body(rows: list[Row], heading: int) -> tuple[list[Fields], int]:
    """The rows that hold figures, down to the total, and the index of the row after the last."""
    body: list[Fields] = []
    end, above, closed = heading + 1, "", False
    for at in range(heading + 1, len(rows)):
        row = rows[at]
        if at - end > _BETWEEN_LINES or (row.text != rows[heading].text and _HEADING_ROW.search(row.text)):
            break
        if (
            PAGE_FURNITURE.match(row.text)
            or row.text == rows[heading].text
            or (not body and _HEAD_ROW.fullmatch(row.text))
        ):
            continue
        fields = split_row(row)
        if not any(slot.figure and not slot.dash for slot in fields.slots):
            above = fields.label if not fields.slots else ""
            continue
        if not fields.label or fields.label[0].islower():  # the end of a label that has wrapped
            fields.label = f"{above} {fields.label}".strip()
        key = line_key(fields.label)
        if (closed and key not in ("rebate", "annualised", "total")) or "loss factor" in fields.label.lower():
            break
        after_tax = bool(body) and line_key(body[-1].label) == "tax"
        closed = closed or key == "total" or (after_tax and not fields.label)
        body.append(fields)
        end, above = at + 1, ""
    return body, end


def _line(fields: Fields, columns: Columns, bill: Bill) -> BillLine:
    in_label = _LABEL_UNIT.search(fields.label)
    unit = fields.unit or (unit_of(in_label[1] or "$") if in_label else None)
    line = BillLine(fields.label, line_key(fields.label), fields.row.source, unit)
    slots = columns.align(fields) or _by_shape(fields, columns, line)

    def figure(name: str) -> Figure | None:
        return slots[name].figure if slots and name in slots else None

    for side in bill.sides:
        pricing = Pricing(
            figure(f"{side} volume"), figure(f"{side} rate"), figure(f"{side} charge") or figure(f"{side} total")
        )
        smudged = any(name.startswith(side) and slot.figure is None for name, slot in (slots or {}).items())
        pricing.unread = slots is None or smudged
        line.sides[side] = pricing
    line.change, line.percent, line.share = figure("change"), figure("percent"), figure("share")
    return line


def _by_shape(fields: Fields, columns: Columns, line: BillLine) -> dict[str, Slot] | None:
    """Place the figures of a plain line of text, where blank cells leave no trace, by how many there are."""
    if len(fields.row.cells) > 1:
        return None
    impact = [name for name in columns.names if " " not in name]
    priced = [name for name in columns.names if " " in name and name != "current total"]
    charges = [name for name in priced if name.endswith("charge")]
    shapes = [priced, charges]
    if line.key in ("tax", "rebate"):
        shapes.append([name for name in priced if not name.endswith("volume")])
    elif not line.is_charge:
        shapes.append([name for name in priced if not name.endswith("rate")])
    elif len(charges) == 2:  # a new charge, with nothing on the current side
        shapes += [[name for name in priced if name.startswith("proposed")], charges[1:]]
        shapes.append([name for name in priced if name != "current rate"])
    shape = next((shape for shape in shapes if len(shape) + len(impact) == len(fields.slots)), None)
    if shape is None:
        return None
    for figure in fields.figures:
        figure.suspect = figure.suspect or shape not in (priced, charges)
    return dict(zip(shape + impact, fields.slots, strict=True))


def _name_total(bill: Bill) -> None:
    """The 2009 model leaves its total without a label. A total that a rebate follows is not yet the total."""
    last = bill.lines[-1]
    if not last.label and bill.lines[-2].key == "tax":
        last.label, last.key = "Total Bill", "total"
    keys = [line.key for line in bill.lines]
    for at, line in enumerate(bill.lines):
        if line.key in ("total", "after_tax") and "tax" in keys[at:] and "tax" not in keys[:at]:
            line.key = "before_tax"
        elif line.key == "total" and "total" in keys[at + 1 :]:
            line.key = "after_tax"


def _mark_damage(bill: Bill, body: list[Fields], filing: Filing) -> None:
    unread = [line for line in bill.lines if any(pricing.unread for pricing in line.sides.values())]
    if unread:
        filing.unread.append(
            f"the bill at {bill.source}: figures cannot be read at {'; '.join(str(line.source) for line in unread)}"
        )
    if unread or any(fields.damaged for fields in body):
        for fields in body:
            for figure in fields.figures:
                figure.suspect = True
