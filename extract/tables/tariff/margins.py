"""What stands beside a tariff's lines and is no part of them: their numbers, remarks and hidden cells."""

import re
from collections.abc import Sequence
from itertools import groupby

from ....model.tariff import Charge
from ...marks import Mark
from ...rows import Cell, Row
from .prices import is_unit, price_begins

_FIGURE = re.compile(r"[-($ ]*\d[\d,]*\.\d+[) ]*")
_MAY_CHANGE = re.compile(
    r"(?<!s\. )(?<!section )\b\d+\.\d\d|\b(?:credit|cents|deleted?|removed?|expired|withdrawn|cancell?ed)\b", re.I
)
_HISTORY = re.compile(r"\b(?:was|previously|formerly|last year|prior|from)\b", re.I)
_LINE_NUMBER = re.compile(r"\d{1,3}\.?")
_UNSHOWN = Mark.HIDDEN_COLUMN | Mark.HIDDEN_CELL


def set_aside(rows: Sequence[Row]) -> dict[Row, str]:
    """Takes them out of the rows, and gives each row's remark."""
    remarks = {}
    for _, group in groupby(rows, lambda row: (row.source.page, row.source.sheet)):
        wide = [row for row in group if len(row.cells) > 1 and not row.taken]
        for row in wide:
            shown = [cell for cell in row.cells if not (cell.marks and cell.marks & _UNSHOWN)]
            if len(shown) < len(row.cells) and any(cell.stored is not None for cell in shown):
                row.rewrite(shown)
        for row in (row for row in wide if _LINE_NUMBER.fullmatch(row.cells[0].text) and len(row.cells) > 3):
            if row.cells[1].text[0].isalpha() and _price(row):
                row.rewrite(row.cells[1:])
        edge = _remarks_begin(wide)
        for row in wide:
            beyond = [cell for cell in row.cells[1:] if edge and cell.left >= edge]
            if beyond and not any(_FIGURE.fullmatch(cell.text) for cell in beyond) and not _ends_price(row, beyond):
                remarks[row] = " ".join(cell.text for cell in beyond)
                row.rewrite(row.cells[: -len(beyond)])
    return remarks


def heed(charge: Charge, remark: str) -> None:
    charge.add_note(remark)
    if _MAY_CHANGE.search(remark) and not _HISTORY.search(remark) and charge.rate and charge.rate.value > 0:
        charge.label_doubt = charge.label_doubt or f'the remark beside it may change it: "{remark[:60]}"'


def _ends_price(row: Row, beyond: list[Cell]) -> bool:
    """As "per 30 days" does."""
    start = price_begins(row)
    return start is not None and start < len(row.text) - sum(len(cell.text) + 1 for cell in beyond)


def _remarks_begin(rows: list[Row]) -> float | None:
    """The right edge of the prices, if any has words beyond it."""
    priced = [(price, row) for row in rows if (price := _price(row))]
    remarked = [price.right for price, row in priced if price is not row.cells[-1]]
    return max(remarked, default=None)


def _price(row: Row) -> Cell | None:
    """The one figure of a row that has a label and a unit before it."""
    figures = [at for at, cell in enumerate(row.cells) if at and _FIGURE.fullmatch(cell.text)]
    if len(figures) != 1:
        return None
    price = row.cells[figures[0]]
    return price if is_unit(row.cells[figures[0] - 1].text) or "$" in price.text else None
