"""Line-by-line bill tables: current beside proposed, or a lone sample bill."""

import re

from ...model.bill import SIDES, Bill, Pricing, Side
from ...model.filing import Filing
from ..columns import Columns, Headings
from ..fields import Fields
from ..rows import Row
from .bill_heads import read_head
from .bill_lines import bill_line
from .bill_rows import HEADING_ROW, bill_rows
from .bill_totals import by_plan
from .today.stacked_headings import heading_rows, stacked

_HEADINGS = Headings(
    {
        "unit": r"charge unit",
        "share": r"% of total(?: bill)?",
        "charge": r"volume x rate|\bcharge\b(?: \(?\$\)?(?! change(?! \$)))?",
        "volume": r"\bvolume\b",
        "rate": r"\brate\b(?: \(?\$\)?)?",
        "change": r"\$ change|change \$|\$",
        "percent": r"% change|change %|%",
    }
)
_WRAPPED_WORDS = frozenset(("rate", "volume", "charge", "change", "unit"))
_CHANGE = re.compile(r"\bchange\b", re.I)
_RATE_ABOVE = re.compile(r"\brate\b(?! component| description)", re.I)
_LEAST_LINES = 4


def read_bills(rows: list[Row], filing: Filing) -> None:
    floor = 0
    for at, row in enumerate(rows):
        if row.taken or len(row.text) > 200 or not HEADING_ROW.search(row.text):
            continue
        columns = _columns(rows, at)
        body, end = bill_rows(rows, at) if columns else ([], at)
        if columns is None or len(body) < _LEAST_LINES:
            continue
        sides: tuple[Side, ...] = tuple(side for side in SIDES if f"{side} charge" in columns.names)
        columns.learn(body)
        table = Bill(None, row.source, sides, [bill_line(fields, columns, sides) for fields in body])
        start = read_head(table, rows, floor, at, end)
        _mark_connections(table)
        _mark_unlabelled(table)
        _mark_damage(table, body, filing)
        if len(sides) == 1 and "proposed volume" in columns.names:
            filing.unread.append(f"the bill at {table.source}: its right half is cut off")
        for taken in rows[start:end]:
            taken.taken = True
        bills, unknown = by_plan(table)
        filing.bills += bills
        filing.unread += [
            f"the total at {line.source}: no energy line of its bill is for that plan" for line in unknown
        ]
        floor = end


def _columns(rows: list[Row], at: int) -> Columns | None:
    """Name each column with its side: the second "Volume" is the proposed one."""
    columns = _headed(rows, at)
    lone = columns.names.count("volume") == 1
    if lone and "rate" not in columns.names and at and (above := list(_RATE_ABOVE.finditer(rows[at - 1].text))):
        columns = Columns(["rate", *columns.names], [rows[at - 1].span(*above[-1].span()), *columns.spans])
    if not {"volume", "rate", "charge"} <= set(columns.names) or columns.names.count("volume") > 2:
        return None
    named: dict[str, tuple[float, float]] = {}
    for name, span in zip(columns.names, columns.spans, strict=True):
        if name in ("volume", "rate", "charge"):
            again = "current total" if lone else f"proposed {name}"
            name = again if f"current {name}" in named else f"current {name}"
        if name in named:
            return None
        if name != "unit":
            named[name] = span
    return Columns(list(named), list(named.values()))


def _headed(rows: list[Row], at: int) -> Columns:
    """The headings of the two change columns often stand a row below the others, or wrap."""
    columns = _HEADINGS.find(rows[at])
    block = [rows[index] for index in heading_rows(rows, at, _WRAPPED_WORDS)]
    if {"change", "percent"} <= set(columns.names) or not any(_CHANGE.search(row.text) for row in block):
        return columns
    if len(rows[at].cells) > 1:
        return _HEADINGS.find(stacked(block))
    names = [name for name in columns.names if name not in ("change", "percent")] + ["change", "percent"]
    return Columns(names, [(0, 0)] * len(names))


def _mark_connections(bill: Bill) -> None:
    """A rider that is charged as many times as the service charge is a fixed one."""
    service = bill.line("service_charge")
    count = next((pricing.volume for pricing in service.sides.values() if pricing.volume), None) if service else None
    if count is None or count.value in [figure.value for figure in (bill.kwh, bill.kw, bill.kva) if figure]:
        return
    for line in bill.lines:
        volumes = [pricing.volume.value for pricing in line.sides.values() if pricing.volume]
        if line.key in ("rider", "other") and line.unit is None and count.value in volumes:
            line.unit = "$"


def _mark_unlabelled(bill: Bill) -> None:
    """A row with no words may be a charge, a sum or a converter's echo. Only the last can be told: it is the total."""
    for line in bill.lines[:-1] if bill.lines[-2].key in ("tax", "rebate") else bill.lines:
        if not any(map(str.isalpha, line.label)):
            line.sides = {side: Pricing(unread=True) for side in bill.sides}
            line.change = line.percent = line.share = None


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
                if 2 * len(unread) > len(bill.lines):
                    figure.doubt = figure.doubt or "most rows of its table do not fit the columns"
