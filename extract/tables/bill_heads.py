"""What stands around a bill table: the class, the consumption, the loss factor and the rates that it quotes."""

import re

from ...model.bill import SIDES, Bill, BillLine, Pricing, Side, line_key
from ...model.figure import Figure
from ..fields import split_row
from ..numbers import figure_in
from ..rows import Row
from .class_rows import class_named

_AMOUNT = r"(\d[\d,]*(?:\.\d+)?)"
_KWH = re.compile(
    rf"^(?:.*(?:consumption|usage)(?: \(kwh\))?\W*{_AMOUNT}(?![\d,.]*%)|{_AMOUNT} ?kwh$)", re.I
)  # Consumption 800 kWh
_KW = re.compile(
    rf"^(?:consumption\W*[\d,.]+ ?kwh|demand(?: \(kw\))?\W*|(?=[\d,.]+ ?kw$)) ?{_AMOUNT}(?![\d,.]| ?kva)", re.I
)
_KVA = re.compile(rf"^(?:consumption|demand|\d).*?(?<![\d,.]){_AMOUNT} ?kva\b|^demand \(kva\)\W*{_AMOUNT}", re.I)
_FIRST_TIER = re.compile(rf"rpp tier one {_AMOUNT}", re.I)
_LOAD_FACTOR = re.compile(r"^rpp tier one.*load factor (\d+\.\d%)", re.I)
_LOSS_FACTOR = re.compile(r"(?:(current|proposed)\S* )?loss factor(?: is|:| of)? (1\.\d+)(?![\d%])", re.I)
_QUOTED_ROW = re.compile(r"monthly rates and charges metric current rate", re.I)
_CLASS_IN_HEADING = re.compile(r"(.*?) ?\b(?:volume|rate \(?\$)", re.I)
_PLAN = re.compile(r" (?:non-)?rpp\b.*", re.I)  # Residential RPP Time of Use (TOU)
_PLAN_FIELD = re.compile(r"(?:rpp ?/ ?non-rpp:?|customer type:?.*?) (non-)?rpp", re.I)
_FIELD = re.compile(
    r"customer class|rpp ?/ ?non-rpp|consumption\W*\d|demand\W*(?:\d|kw)|(?:current|proposed)\S* loss factor", re.I
)
_PRICED = re.compile(r"\$(?:/k\w+)? \(?-?[\d,]+\.\d+\)?$", re.I)  # Low Voltage Service Rate $/kW 0.3766
_NEXT_TABLE = re.compile(r"monthly rates and charges|consumption|customer (?:class|type)|\bvolume\b.*\bcharge\b", re.I)
_ABOVE, _INSIDE, _BELOW = 32, 5, 14


def read_head(bill: Bill, rows: list[Row], floor: int, heading: int, end: int) -> int:
    """Fill in a bill from the rows around its table. Gives the index of the first row that belongs to it."""
    top = max(floor, heading - _ABOVE)
    start = next((at for at in range(heading - 1, top - 1, -1) if _QUOTED_ROW.match(rows[at].text)), heading)
    if start < heading:
        bill.quoted = _quoted(rows[start + 1 : heading])
    named_at = next((at for at in range(start - 1, top - 1, -1) if _class_of(rows[at])), None)
    if named_at is not None and sum(bool(_PRICED.search(row.text)) for row in rows[named_at:start]) > 1:
        named_at = None  # That heading belongs to a tariff above.
    bill.rate_class = _class_in_heading(rows[heading]) or (None if named_at is None else _class_of(rows[named_at]))
    if bill.rate_class is None and bill.quoted and start > top:
        bill.rate_class = rows[start - 1].text[:120]
    first = start if bill.quoted else top if named_at is None else named_at
    above, inside = rows[first:heading], rows[heading : min(end, heading + _INSIDE)]
    # With no class to mark where the head begins, the rows nearest to the table are the likeliest to be its own.
    head = inside + above[::-1] if named_at is None and not bill.quoted else above + inside
    _customer(bill, head)
    _loss_factors(bill, head + _below(rows, end))
    for row in above:
        row.taken = row.taken or bool(_FIELD.match(row.text))
    return start


def _customer(bill: Bill, head: list[Row]) -> None:
    bill.kwh, kw, kva, bill.first_tier, bill.load_factor = (
        _first(pattern, head) for pattern in (_KWH, _KW, _KVA, _FIRST_TIER, _LOAD_FACTOR)
    )
    bill.kw, bill.kva = (demand if demand and demand.value else None for demand in (kw, kva))
    plan = next((found for row in head if (found := _PLAN_FIELD.match(row.text))), None)
    bill.non_rpp = bool(plan[1]) if plan else None
    bill.rounds_lines = bill.first_tier is not None or any(
        "first tier (kwh)" in line.label.lower() for line in bill.lines
    )


def _class_in_heading(row: Row) -> str | None:
    found = _CLASS_IN_HEADING.match(row.text)
    return class_named(found[1]) if found else None


def _class_of(row: Row) -> str | None:
    return class_named(_PLAN.sub("", row.text))


def _first(pattern: re.Pattern[str], rows: list[Row]) -> Figure | None:
    for row in rows:
        if found := pattern.search(row.text):
            return figure_in(row, *found.span(found.lastindex or 0))
    return None


def _below(rows: list[Row], end: int) -> list[Row]:
    below = rows[end : end + _BELOW]
    return below[: next((at for at, row in enumerate(below) if _NEXT_TABLE.match(row.text)), len(below))]


def _loss_factors(bill: Bill, rows: list[Row]) -> None:
    for row in rows:
        for found in _LOSS_FACTOR.finditer(row.text):
            figure = figure_in(row, *found.span(2))
            if figure is None or (figure.places < 3 and figure.source.converted):  # clipped: "Loss Factor 1.03"
                continue
            for side in bill.sides:
                if not found[1] or found[1].lower() == side:
                    bill.loss_factors.setdefault(side, figure)


def _quoted(rows: list[Row]) -> list[BillLine]:
    table = [
        fields for fields in map(split_row, rows) if line_key(fields.label) not in ("other", "energy", "loss_factor")
    ]
    damaged = any(fields.damaged or len(fields.fitted(2)) != 2 for fields in table)
    lines = []
    for fields in table:
        slots = fields.fitted(2)
        if len(slots) == 2 and not fields.damaged:
            for figure in fields.figures:
                figure.suspect = damaged
            sides: dict[Side, Pricing] = {
                side: Pricing(rate=slot.figure) for side, slot in zip(SIDES, slots, strict=True)
            }
            lines.append(BillLine(fields.label, line_key(fields.label), fields.row.source, fields.unit, sides))
    return lines
