"""The Price Cap IR sheet of the third- and fourth-generation rate generators."""

import re

from ....model.figure import Figure
from ....model.filing import Filing
from ....model.rate_classes import known_class
from ....model.worksheet import Entry, Worksheet
from ...columns import Columns, Headings
from ...fields import Slot
from ...numbers import figure_in
from ...rows import Row
from ..class_rows import class_named
from .class_tables import body_rows, placed
from .stacked_headings import heading_rows, is_heading, stacked, words_of

_FIXED, _VOLUMETRIC = r"(?:mfc|monthly fixed charge)", r"(?:dvr|(?:distribution )?volumetric(?: charge| rate)?)"
_HEADINGS = Headings(
    {
        "index": r"price cap index(?: to be applied(?: to)?(?: mfc and dvr)?)?",
        "current_fixed": rf"current {_FIXED}",
        "current_volumetric": rf"current {_VOLUMETRIC}",
        "proposed_fixed": rf"proposed {_FIXED}",
        "proposed_volumetric": rf"proposed {_VOLUMETRIC}",
        "fixed_adjustment": rf"{_FIXED} adj",
        "volumetric_adjustment": rf"{_VOLUMETRIC} adj",
    }
)
_WORDS = words_of(
    "rate class description unit current proposed mfc dvr monthly fixed distribution volumetric charge adjustment "
    "adj from r c model price cap index to be applied and"
)
_BEFORE = ["current_fixed", "fixed_adjustment", "current_volumetric", "volumetric_adjustment"]
_AFTER = ["proposed_fixed", "proposed_volumetric"]

_PERCENT = r":? (\(?-?\d+(?:\.\d+)?\)? ?%\)?)"
_FACTORS = {
    "inflation": re.compile(rf"(?:price escalator|inflation factor)(?: \([^()]*\))?{_PERCENT}", re.I),
    "productivity": re.compile(rf"productivity factor{_PERCENT}", re.I),  # Productivity Factor 0.72%
    "stretch": re.compile(rf"stretch factor(?: value)?{_PERCENT}", re.I),  # Associated Stretch Factor Value 0.30%
    "index": re.compile(rf"price cap index{_PERCENT}", re.I),
}
_LOOK_BACK = 14


def read_price_cap(rows: list[Row], filing: Filing) -> None:
    """Worksheets of kind `price_cap`: the factors as the sheet's figures, and an entry for each class."""
    for at, row in enumerate(rows):
        if ("MFC" in row.text or "Fixed Charge" in row.text) and is_heading(row, _WORDS):
            heading = heading_rows(rows, at, _WORDS)
            text = " ".join(rows[index].text for index in heading).lower()
            if all(word in text for word in ("current", "proposed", "index")):
                _read_sheet(rows, heading, filing)


def _read_sheet(rows: list[Row], heading: range, filing: Filing) -> None:
    sheet, columns = Worksheet("price_cap", rows[heading.start].source), _columns(rows[heading.start : heading.stop])
    body = [
        (at, fields)
        for at, fields in body_rows(rows, heading, _WORDS)
        if len(fields.figures) > 2 and (known_class(fields.label) or class_named(fields.label))
    ]
    if columns:
        columns.learn(fields for _, fields in body)
    for at, fields in body:
        rows[at].taken = True
        if figures := placed(fields, columns, "index", _shape):
            sheet.entries.append(
                Entry(fields.label, rows[at].source, class_named(fields.label) or fields.label, figures)
            )
        else:
            filing.unread.append(f"the price cap sheet, {rows[at].source}: the row's figures do not fit its columns")
    if sheet.entries:
        sheet.figures = _factors(rows[max(0, heading.start - _LOOK_BACK) : heading.start])
        filing.worksheets.append(sheet)
        for at in heading:
            rows[at].taken = True


def _columns(heading: list[Row]) -> Columns | None:
    """None where plain lines of text have shuffled the words of the headings."""
    columns = _HEADINGS.find(heading[0] if len(heading) == 1 else stacked(heading))
    whole = {"current_fixed", "current_volumetric", "index", *_AFTER} <= set(columns.names)
    return columns if whole and len(set(columns.names)) == len(columns.names) else None


def _shape(before: list[Slot], after: list[Slot]) -> list[str] | None:
    """The generator's order. A fixed charge has two decimals and a volumetric rate four."""
    fine = [bool(slot.figure and slot.figure.places > 2) for slot in before]
    if len(after) == 1 and len(before) == 1:
        part = "volumetric" if fine[0] else "fixed"
        return [f"current_{part}", "index", f"proposed_{part}"]
    if len(after) != 2 or not 1 <= len(before) <= 4:
        return None
    has_volumetric = bool(after[1].figure and after[1].figure.value)
    if len(before) == 4 or (len(before) == 2 and has_volumetric and not fine[0]):
        fixed = len(before) // 2
    else:
        fixed = fine.index(True) if any(fine) else len(before)
    if fixed > 2 or len(before) - fixed > 2:
        return None
    return [*_BEFORE[:fixed], *_BEFORE[2 : 2 + len(before) - fixed], "index", *_AFTER]


def _factors(above: list[Row]) -> dict[str, Figure]:
    """Several share a row, each after its label. The nearest to the table counts."""
    figures: dict[str, Figure] = {}
    for row in reversed(above):
        for name, pattern in _FACTORS.items():
            if (
                name not in figures
                and (found := pattern.search(row.text))
                and (figure := figure_in(row, *found.span(1)))
            ):
                figures[name], row.taken = figure, True
    return figures
