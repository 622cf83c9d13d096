"""The body of one of the rate generator's tables: a row for each class, with a percentage among its figures."""

from collections.abc import Callable, Iterator

from ....model.figure import Figure
from ....model.rate_classes import known_class
from ...columns import Columns
from ...fields import Fields, Slot
from ...rows import Row
from ..class_rows import PAGE_FURNITURE
from .accounting import split_accounts
from .stacked_headings import is_heading

Shape = Callable[[list[Slot], list[Slot]], list[str] | None]
"""Names a row's slots from those before and after its percentage, where blank cells have left no trace."""

_STRAY_ROWS = 4


def body_rows(rows: list[Row], heading: range, words: frozenset[str]) -> Iterator[tuple[int, Fields]]:
    """The rows with figures, until another table begins. A label that wrapped gets back its first line."""
    repeated = {rows[at].text for at in heading}
    above, strays = "", 0
    for at in range(heading.stop, len(rows)):
        row = rows[at]
        if row.taken or strays > _STRAY_ROWS or row.source.sheet != rows[heading.start].source.sheet:
            return
        if row.text in repeated or PAGE_FURNITURE.match(row.text):
            continue
        fields = split_accounts(row)
        if len(fields.figures) > 1:
            if known_class(above) and not known_class(fields.label):
                fields.label = f"{above} {fields.label}".strip()
            yield at, fields
            above, strays = "", 0
        elif is_heading(row, words) and len(row.text.split()) > 3:
            return
        else:
            above, strays = fields.label, strays + 1


def placed(fields: Fields, columns: Columns | None, percent: str, shape: Shape) -> dict[str, Figure] | None:
    """A row's figures by their columns' names. The percentage must fall in its own column, or the fit is wrong."""
    slots = columns.align(fields) if columns else None
    if slots is not None and any(
        slot.figure and slot.figure.percent and name != percent for name, slot in slots.items()
    ):
        slots = None
    percents = [at for at, slot in enumerate(fields.slots) if slot.figure and slot.figure.percent]
    if slots is None and len(percents) == 1:
        names = shape(fields.slots[: percents[0]], fields.slots[percents[0] + 1 :])
        slots = dict(zip(names, fields.slots, strict=True)) if names else None
    if slots is None or any(slot.figure is None and not slot.error for slot in slots.values()):
        return None
    for figure in fields.figures:
        figure.suspect = fields.damaged
    return {name: slot.figure for name, slot in slots.items() if slot.figure}
