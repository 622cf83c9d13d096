"""The table of a bill's lines."""

import re
from collections.abc import Sequence
from decimal import Decimal
from operator import mul

from ....model.bill import SIDES, Bill, BillLine, Pricing, Side, line_key
from ....model.figure import Figure
from ....model.words import Vocabulary, respelled
from ...layout.body import Cells
from ...layout.fit import Fit
from ...layout.kinds import AMOUNT, MONEY, PERCENT, RATE, Kind, Role, Rows
from ...layout.lines import Line
from ...layout.numbers import unit_of
from ...layout.relations import ANY_SCALE, Formula, Sum
from ..classes import class_named
from .head import is_about_customer, is_in_next_bill, read_head
from .quoted import take_quoted_rates
from .totals import by_plan

# Distribution (kW) | Smart Meter Rider (per month) | Additional Fixed Rate Riders
_LABEL_UNIT = re.compile(
    r"\((?:\$/)?(kwh|kw|kva)\)|\((?:fixed|per month|\$/customer/month)\)|\bfixed (?:rate )?rider|riders? ?[-,:] ?fixed",
    re.I,
)
_HEADINGS, _SIDES = Vocabulary("headings.bill"), Vocabulary("sides")
_CENT = Decimal("0.01")
_AFTER_A_TOTAL = ("tax", "rebate", "annualised", "total", "after_tax", "before_tax")


def _key(line: Line) -> str | None:
    key = line_key(line.label)
    return None if key in ("other", "loss_factor") or is_about_customer(line.row.text) else key


def _ends(body: Sequence[Line], line: Line) -> bool:
    """After the total come only a rebate, a yearly amount, or the totals of another price plan."""
    if is_in_next_bill(line) or (len(body) > 1 and any(class_named(row.text) for row in line.above)):
        return True
    keys = [_key(each) if each.label else "total" for each in body[-2:]]
    closed = keys[-1] in ("annualised", "rebate") or (keys[-1] == "total" and (bool(body[-1].label) or "tax" in keys))
    follows = _key(line) in _AFTER_A_TOTAL or _adds_up_the_last_two(body, line)
    return closed and not follows and bool(line.label or keys[-1] == "total")


def _adds_up_the_last_two(body: Sequence[Line], line: Line) -> bool:
    """Whatever it is called, what follows tax or a rebate and is the sum so far is a total."""
    if len(body) < 2 or _key(body[-1]) not in ("tax", "rebate"):
        return False
    before, step, after = ([each.value for each in own.figures if not each.percent] for own in (*body[-2:], line))
    return bool(before and after) and any(abs(before[0] + each - after[0]) <= 2 * _CENT for each in step if each)


LINES = Rows(_key, _ends, _adds_up_the_last_two, least=4, strays=8, tell=True)


def _build(fit: Fit) -> str | None:
    sides = SIDES if fit.has("proposed_charge") else SIDES[:1]
    if len(sides) == 2 and _is_proposed_first(fit):
        fit.names = {at: _other_side(role) for at, role in fit.names.items()}
    rows = [(line, cells) for line, cells in zip(fit.table.lines, fit.cells, strict=True) if _has_figures(line)]
    if len(rows) < LINES.least:
        return "its lines have no amounts"
    table = Bill(None, fit.source, sides, [_bill_line(fit, line, cells, sides) for line, cells in rows])
    read_head(table, fit)
    take_quoted_rates(table, fit)
    _mark_connections(table)
    _mark_unlabelled(table)
    _mark_damage(table, [line for line, _ in rows], fit)
    spare = [column.heading for at, column in enumerate(fit.columns) if at not in fit.names]
    if len(sides) == 1 and any(_HEADINGS.key(heading) in ("volume", "rate") for heading in spare):
        fit.lose(table.source, "its right half is cut off", 3 * len(rows))
    fit.bills, unknown = by_plan(table)
    fit.document.filing.bills += fit.bills
    for line in unknown:
        fit.lose(line.source, "no energy line is for the plan of this total")
    return None


def _is_proposed_first(fit: Fit) -> bool:
    """The change says which side is which. Without one, only the words over the two sides do."""
    said = [found.key for row in fit.table.head for found in _SIDES.sequence(row.text)]
    in_order = next(role for _, role in sorted(fit.names.items()) if role.endswith("_charge")) == "current_charge"
    return not fit.has("change") and in_order and said[:2] == ["proposed", "current"]


def _other_side(role: str) -> str:
    side, _, column = role.partition("_")
    return f"{SIDES[side == 'current']}_{column}" if column else role


def _has_figures(line: Line) -> bool:
    return any(not slot.dash and not slot.error for slot in line.slots)


def _bill_line(fit: Fit, row: Line, cells: Cells | None, sides: tuple[Side, ...]) -> BillLine:
    label = respelled(row.label)
    line = BillLine(label, line_key(label), row.source, _unit(row))
    named = {fit.names[at]: figure for at, figure in (cells or {}).items() if at in fit.names}
    for side in sides:
        smudged = any(role.startswith(side) and figure is None for role, figure in named.items())
        charge = named.get(f"{side}_charge") or named.get(f"{side}_total")
        volume, rate = named.get(f"{side}_volume"), named.get(f"{side}_rate")
        line.sides[side] = Pricing(volume, rate, charge, cells is None or smudged)
    line.change, line.percent, line.share = named.get("change"), named.get("percent"), named.get("share")
    if line.source.converted:
        _mark_lost_figures(line)
    return line


def _unit(line: Line) -> str | None:
    """A dollar sign that is no cell of its own may be the first rate's, and says nothing of its unit."""
    if line.unit and (line.unit != "$" or any(cell.text == "$" for cell in line.row.cells)):
        return line.unit
    in_label = _LABEL_UNIT.search(line.label)
    return unit_of(in_label[1] or "$") if in_label else None


def _mark_lost_figures(line: BillLine) -> None:
    """An amount cut to one decimal, or a blank that the line's own change contradicts."""
    charges = [pricing.charge for pricing in line.sides.values() if pricing.charge]
    for charge in charges:
        if charge.places == 1 and any(other.places == 2 for other in (*charges, line.change) if other):
            charge.doubt = charge.doubt or "its last digit is clipped"
    if len(line.sides) == 2 and len(charges) == 1 and line.change and abs(line.change.value) != abs(charges[0].value):
        for pricing in line.sides.values():
            pricing.unread = pricing.unread or not (pricing.charge or pricing.rate)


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


def _mark_damage(bill: Bill, body: list[Line], fit: Fit) -> None:
    unread = [line for line in bill.lines if any(pricing.unread for pricing in line.sides.values())]
    if unread and None not in fit.cells and not any(line.damaged for line in body):
        fit.lose(unread[0].source, "a line has lost its label or a figure", len(unread) * len(fit.names))
    for figure in (
        (figure for line in body for figure in line.figures) if unread or any(e.damaged for e in body) else ()
    ):
        figure.suspect = True
        if 2 * len(unread) > len(bill.lines):
            figure.doubt = figure.doubt or "most rows of its table do not fit the columns"


def _volume(figure: Figure) -> bool:
    return AMOUNT(figure) and figure.places < 4 and "$" not in figure.text


def _side(side: Side) -> tuple[Role, ...]:
    return (
        Role(f"{side}_volume", _volume, needed=True, spelled="volume"),
        Role(f"{side}_rate", RATE, needed=True, spelled="rate", also=PERCENT),  # Tax and rebates have a percentage.
        Role(f"{side}_charge", MONEY, needed=True, spelled="charge"),
    )


def _as_share(change: float, charge: float) -> float:
    """A change of under half a cent is printed as nil beside a percentage that is not, so nil gives no result."""
    return 1 / (charge / change)


def _priced(side: Side) -> Formula:
    return Formula(f"{side}_charge", (f"{side}_volume", f"{side}_rate"), mul, is_priced=True)


BILL = Kind(
    "bill",
    "a bill",
    LINES,
    _build,
    roles=(
        *_side("current"),
        *_side("proposed"),
        Role("change", MONEY),
        Role("percent", PERCENT),
        Role("share", PERCENT),
    ),
    relations=(
        _priced("current"),
        _priced("proposed"),
        Sum("proposed_charge", ("current_charge", "change")),
        Formula("percent", ("change", "current_charge"), _as_share),
        Formula("share", ("proposed_charge",), abs, scaled=ANY_SCALE),
    ),
    blanks=(
        ("current_volume", "current_rate", "proposed_volume", "proposed_rate"),
        ("current_volume", "proposed_volume"),
        ("percent",),
        ("change", "percent"),
        ("current_volume", "current_rate", "current_charge"),
        ("current_rate",),
        ("current_rate", "proposed_rate"),
    ),
    least=9,
    admits=lambda fit: (
        fit.borne_out > 0 and any({"current_rate", "proposed_rate"} <= set(e.figures) for e in fit.placed)
    ),
)

LONE_BILL = Kind(
    "bill",
    "a bill",
    LINES,
    _build,
    roles=(*_side("current"), Role("current_total", MONEY, spelled="charge")),
    relations=(_priced("current"),),
    blanks=(("current_total",), ("current_volume", "current_rate"), ("current_volume",), ("current_rate",)),
    least=8,
    admits=lambda fit: fit.borne_out > 0 and len(fit.columns) < 6,
)
