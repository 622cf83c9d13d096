"""The rate model's input sheets: adders, riders, low voltage rates and the price cap index."""

import re

from ...model.dates import find_date
from ...model.filing import Filing
from ...model.worksheet import Worksheet
from ..columns import Headings
from ..fields import split_row
from ..rows import Row
from .class_rows import class_entries

_AMOUNTS_ROW = re.compile(r"rate class applied to class fixed amount", re.I)
_AMOUNTS = Headings({"fixed": r"fixed amount", "volumetric": r"vol\w* amount"})
_SHEET_NAME = re.compile(r"rate (adder|rider):? (.+)", re.I)  # Rate Rider Deferral Account Rate Rider
_UNIFORM = re.compile(r"uniform service charge amount", re.I)

_LOW_VOLTAGE_ROW = re.compile(r"rate class\b.*(?:low voltage|\blv\b)", re.I)
_LOW_VOLTAGE = Headings(
    {
        "original": r"2006(?: edr)?(?: (?:low voltage|lv))?",
        "index": r"cumulative(?: price cap)?(?: index)?|price cap(?: index)?",
        "volumetric": r"(?:current|applied for) (?:low voltage|lv)",
    }
)

_INDEX_ROW = re.compile(r"price escalator.*productivity.*- ?x\b", re.I)
_LOOK_BACK = 9


def read_model_inputs(rows: list[Row], filing: Filing) -> None:
    """Worksheets of kind `adder`, `rider`, `low_voltage` and `price_cap_index`."""
    sides = _sides(rows, filing)
    for at, row in enumerate(rows):
        if row.taken or len(row.text) > 200:
            continue
        sheet = None
        if _AMOUNTS_ROW.match(row.text):
            sheet = _amounts(rows, at, sides[at], filing)
        elif _LOW_VOLTAGE_ROW.match(row.text) and "volumetric" in (columns := _LOW_VOLTAGE.find(row)).names:
            entries, _ = class_entries(rows, at, columns, filing, "low voltage rates")
            words = {"side": "proposed" if "applied for" in row.text.lower() else "current"}
            sheet = Worksheet("low_voltage", row.source, entries, words=words) if entries else None
        elif _INDEX_ROW.match(row.text):
            sheet = _price_cap_index(rows, at)
        if sheet:
            filing.worksheets.append(sheet)


def _sides(rows: list[Row], filing: Filing) -> list[str]:
    """For each row: the model takes current adders and riders before its base rates, and applied-for ones after."""
    steps = {sheet.source: sheet.words["step"] for sheet in filing.sheets("step")}
    sides, side = [], "proposed" if steps else "current"
    for row in reversed(rows):
        if step := steps.get(row.source):
            side = "current" if step == "base" else "proposed"
        sides.append(side)
    sides.reverse()
    first = next((at for at, row in enumerate(rows) if row.source in steps), 0)
    return ["current"] * first + sides[first:]


def _amounts(rows: list[Row], at: int, side: str, filing: Filing) -> Worksheet | None:
    sheet = Worksheet("", rows[at].source, words={"side": side})
    for row in reversed(rows[max(0, at - _LOOK_BACK) : at]):
        if row.taken:
            break
        if row.text.lower().startswith("sunset date") and (sunset := find_date(row.text)):
            sheet.words["ends_on"] = sunset.isoformat()
        elif _UNIFORM.match(row.text) and (figures := split_row(row).figures):
            sheet.figures["fixed"] = figures[0]
        elif named := _SHEET_NAME.match(row.text):
            sheet.kind, sheet.words["name"] = named[1].lower(), named[2]
            break
    sheet.entries, _ = class_entries(rows, at, _AMOUNTS.find(rows[at]), filing, "an adder or rider")
    if sheet.entries and not sheet.kind:
        filing.unread.append(f"an adder or rider, {sheet.source}: nothing above it gives its name")
    return sheet if sheet.entries and sheet.kind else None


def _price_cap_index(rows: list[Row], at: int) -> Worksheet | None:
    for row in rows[at + 1 : at + 3]:
        figures = split_row(row).figures
        if len(figures) == 3:
            rows[at].taken = row.taken = True
            named = {"inflation": figures[0], "productivity": figures[1], "index": figures[2]}
            return Worksheet("price_cap_index", rows[at].source, figures=named)
    return None
