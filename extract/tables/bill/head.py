"""What stands around a bill table: the class, the consumption and the loss factor."""

import re

from ....model.bill import Bill
from ....model.figure import Figure
from ....model.words import Vocabulary, remembered
from ...layout.fit import Fit
from ...layout.lines import Line
from ...layout.numbers import figure_in
from ...layout.settings import Settings
from ...rows import Row
from ..classes import class_heading, class_named

_SETTINGS = Vocabulary("settings.bill")
_QUANTITY = re.compile(r"(?<![\w,.])(?<!\d )(\d[\d,]*(?:\.\d+)?) ?(kwh|kw|kva)\b", re.I)  # 2,480 kW
_AFTER_KWH = re.compile(r"kwh (\d[\d,]*(?:\.\d+)?)(?![\d,.]*%)(?! ?k(?:wh|va))", re.I)  # a demand whose unit is clipped
# Residential RPP Time of Use (TOU) | Residential - 800 kWh per month
_PLAN = re.compile(r" \(?(?:non-)?rpp\b.*|(?: [-(@]| at|[,:]) ?\d[\d,]* ?kwh\b.*", re.I)
_TITLE = re.compile(r"^[^:]{0,40}\bbills?\b.{0,30}?(?::| -| for(?: the| an?)?) ", re.I)  # Sample bill: Residential
_PLAN_FIELD = re.compile(
    r"(?:.{0,20}rpp ?(?:/|or) ?non-rpp\W*|(?:customer type|supply|price plan)[^:]{0,20}:?(?! \(?rpp ?/).*? )"
    r"(?:(?P<other>non-rpp|retailer)|rpp)(?P<rest>.*)",
    re.I,
)
_PRICED = re.compile(r"\$(?:/k\w+)? \(?-?[\d,]+\.\d+\)?$", re.I)  # Low Voltage Service Rate $/kW 0.3766
_ABOVE, _BELOW = 32, 14


@remembered
def is_about_customer(text: str) -> bool:
    found = _SETTINGS.sequence(text[:60])
    return bool(found) and text.count(" ", 0, found[0].start) < 3 and text.count(".") < 4


def is_in_next_bill(line: Line) -> bool:
    return is_about_customer(line.row.text) or any(is_about_customer(row.text) for row in line.above[-8:])


def class_above(fit: Fit) -> tuple[str | None, list[Row]]:
    """The class that heads a table, and the rows from there down to the table, nearest first."""
    above, rows = fit.above(_ABOVE), fit.document.rows
    for count, row in enumerate(above, 1):
        stub = class_named(row.cells[0].text) or class_named(re.split(r"(?i) \b(?:volume|rate \(?\$)", row.text)[0])
        titled = _PLAN.sub("", _TITLE.sub("", row.text))
        if name := class_named(_PLAN.sub("", row.text)) or stub or class_heading(rows, row.at) or class_named(titled):
            under_tariff = sum(bool(_PRICED.search(each.text)) for each in above[:count]) > 1
            in_heading = row in fit.table.head or (stub is not None and class_named(row.text) is None)
            return None if under_tariff else name, above if in_heading or under_tariff else above[:count]
    return None, above


def read_head(bill: Bill, fit: Fit) -> None:
    bill.rate_class, head = class_above(fit)
    settings = fit.settings("bill", head)
    _customer(bill, head, settings, fit)
    plan = next((found for row in head if (found := _PLAN_FIELD.match(row.text))), None)
    bill.non_rpp = bool(plan["other"]) if plan else None
    said = [plan[0] if plan else "", *(e.label for e in bill.lines if e.key == "energy" and e.is_charged("current"))]
    bill.of_retailer = any("retail" in text.lower() for text in said) or bool(
        plan and plan["other"] and not plan["rest"]
    )
    tiered = any("first tier (kwh)" in line.label.lower() for line in bill.lines)
    bill.rounds_lines = bill.first_tier is not None or tiered
    _loss_factors(bill, settings)
    _loss_factors(bill, fit.settings("bill", _below(fit)))
    fit.used += [row for row in head if bill.rate_class and class_named(row.text) == bill.rate_class]


def _customer(bill: Bill, head: list[Row], settings: Settings, fit: Fit) -> None:
    """A quantity is known by its unit, on a row that says whose it is or says nothing else."""
    said = [each.label for key in ("consumption", "demand") for each in settings.all(key)]
    starts = {row: 0 for row in head if (row in said and len(row.text) < 100) or _QUANTITY.fullmatch(row.text)}
    for row in (row for row in head if row not in starts):
        if (rest := _PLAN.search(row.text)) and class_named(row.text[: rest.start()]):
            starts[row] = rest.start()
    rows = list(starts)
    quantities: dict[str, Figure | None] = {}
    for row in rows:
        for found in _QUANTITY.finditer(row.text, starts[row]):
            quantities.setdefault(found[2].lower(), figure_in(row, *found.span(1)))
        if found := _AFTER_KWH.search(row.text):
            quantities.setdefault("kw", figure_in(row, *found.span(1)))
    fit.used += rows
    bill.kwh = quantities.get("kwh") or settings.figure("consumption")
    if "kw" not in quantities and "kva" not in quantities:
        in_kva = any("kva" in row.text.lower() for row in rows)
        quantities["kva" if in_kva else "kw"] = settings.figure("demand")
    bill.kw, bill.kva = (each if (each := quantities.get(unit)) and each.value else None for unit in ("kw", "kva"))
    bill.first_tier, load_factor = settings.figure("first_tier"), settings.figure("load_factor")
    bill.load_factor = load_factor if load_factor and load_factor.percent else None


def _below(fit: Fit) -> list[Row]:
    """As far as the head of the next bill."""
    below = fit.below(_BELOW)
    others = (
        at for at, row in enumerate(below) if class_named(row.text) or _SETTINGS.key(row.text[:60]) == "consumption"
    )
    return below[: next(others, len(below))]


def _loss_factors(bill: Bill, settings: Settings) -> None:
    """A factor that names no side serves both, unless there is a second one: then the volumes must tell."""
    is_alone = len({each.text for each in settings.all("loss_factor") if each.text[:2] == "1."}) < 2
    is_alone = is_alone and not any(any(settings.all(f"{side}_loss_factor")) for side in bill.sides)
    for side in bill.sides:
        if side in bill.loss_factors:
            continue
        figure = settings.figure(f"{side}_loss_factor") or (settings.figure("loss_factor") if is_alone else None)
        clipped = figure and figure.places < 3 and figure.source.converted
        if figure and 1 <= figure.value < 2 and not clipped and not figure.percent:
            same = (
                other
                for other in bill.loss_factors.values()
                if (other.source, other.text) == (figure.source, figure.text)
            )
            bill.loss_factors[side] = next(same, figure)
