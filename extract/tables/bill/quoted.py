"""The list of a class's current and proposed rates that the OEB's model prints above its bill."""

from ....model.bill import SIDES, Bill, BillLine, Pricing, Side, line_key
from ....model.words import respelled
from ...layout.document import Document
from ...layout.fit import Fit
from ...layout.kinds import RATE, Kind, Role, Rows
from ...layout.lines import Line
from ..classes import class_among
from .head import is_in_next_bill

_MOST_ROWS_BETWEEN = 24


def _key(line: Line) -> str | None:
    key = line_key(line.label)
    return None if key in ("other", "energy", "loss_factor") else key


def _build(fit: Fit) -> None:
    """It gives no record of its own: the bill that follows takes it."""


def take_quoted_rates(bill: Bill, fit: Fit) -> None:
    above = fit.above(_MOST_ROWS_BETWEEN)
    quoted = next((each for each in fit.document.fits[-1:] if each.kind is QUOTED_RATES), None)
    if quoted is None or not above or above[-1].at != quoted.table.lines[-1].row.at + 1:
        return
    whole = [placed for placed in quoted.placed if len(placed.figures) == 2 and not placed.line.damaged]
    for line, _, figures in (placed for placed in whole if _key(placed.line)):
        sides: dict[Side, Pricing] = {side: Pricing(rate=figures[side]) for side in SIDES}
        bill.quoted.append(BillLine(respelled(line.label), line_key(line.label), line.source, line.unit, sides))
        for figure in figures.values():
            figure.suspect = figure.suspect or len(whole) < len(quoted.table.lines)
    if _agreeing(bill, SIDES[::-1]) > _agreeing(bill, SIDES) + 1:
        for line in bill.quoted:
            line.sides = dict(zip(SIDES, reversed(line.sides.values()), strict=True))
    titles = [row.text for row in quoted.table.caption if len(row.cells) == 1 and not row.furniture]
    bill.rate_class = bill.rate_class or class_among(quoted.table.caption[::-1]) or next(iter(titles[-1:]), None)


def _agreeing(bill: Bill, sides: tuple[str, ...]) -> int:
    """The quoted rates that the bill's lines repeat, taking the list's columns as these sides."""
    billed = {(line.label, side): str(each.rate) for line in bill.lines for side, each in line.sides.items()}
    quoted = (zip(sides, line.sides.values(), [line.label] * 2, strict=True) for line in bill.quoted)
    return sum(billed.get((label, side)) == str(each.rate) for line in quoted for side, each, label in line)


def drop_unclaimed(document: Document) -> None:
    billed = {line.source for bill in document.filing.bills for line in bill.quoted}
    for fit in document.fits:
        if fit.kind is QUOTED_RATES and billed.isdisjoint(line.source for line in fit.table.lines):
            document.withdraw(fit, "no bill that could be read follows it")


def _is_over_a_bill(fit: Fit) -> bool:
    paired = 2 * sum(len(placed.figures) == 2 for placed in fit.placed) > len(fit.cells)
    below = fit.settings("bill", fit.below(_MOST_ROWS_BETWEEN // 2))
    return paired and len(fit.columns) < 5 and (fit.score > 1 or any(below.all("consumption")))


QUOTED_RATES = Kind(
    "quoted_rates",
    "a list of a bill's rates",
    Rows(_key, lambda body, line: is_in_next_bill(line), least=3),
    _build,
    roles=(Role("current", RATE, needed=True), Role("proposed", RATE, needed=True)),
    least=-2,
    admits=_is_over_a_bill,
)
