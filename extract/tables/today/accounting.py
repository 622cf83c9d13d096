"""Excel's accounting format, which prints `$` at the left of a cell and the amount, or a dash, at the right."""

import re

from ...fields import Fields, split_row
from ...rows import Cell, Row

_LAST_SIGN = re.compile(r"(?:^|(?<=[\d)%-]) )(-?\$)$")  # "$", "-$", or the next column's sign in "30.00 $"


def split_accounts(row: Row) -> Fields:
    """As `split_row`, with each stray dollar sign given back to its amount, so that `- $` is not read as a minus."""
    if row.grid or len(row.cells) == 1 or "$" not in row.text:
        return split_row(row)
    cells: list[Cell] = []
    sign = ""
    for cell in row.cells:
        found = _LAST_SIGN.search(cell.text)
        if text := cell.text[: found.start()] if found else cell.text:
            shortened = (cell.right - cell.left) * (1 - len(text) / len(cell.text))
            cells.append(cell._replace(text=f"{sign} {text}".strip(), right=cell.right - shortened))
        sign = found[1] if found else ""
    return split_row(Row(cells, row.source, ocr=row.ocr) if cells else row)
