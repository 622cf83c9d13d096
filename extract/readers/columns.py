"""Put lists of charges that stand side by side, or two pages on one sheet, in the order that they are read."""

import re
from collections.abc import Iterator
from itertools import groupby

from ...model.charges import charge_key
from ..rows import Cell

Part = list[tuple[int, list[Cell]]]
"""Each with the place of the row that it is from."""

_PRICE = re.compile(r"(?:^|[ $(-])\d[\d,]*\.\d+\)?$")
_LEAST_LABEL = 12
_LEAST_CHARGES = 3


def side_by_side(rows: list[list[Cell]]) -> list[Part]:
    """One part, unless there is a gutter with priced charges on both sides. Rows that cross it stay whole."""
    whole = list(enumerate(rows))
    edge = _right_list(rows)
    if edge is None:
        return [whole]
    parts: list[Part] = []
    for crosses, group in groupby(whole, lambda row: any(cell.left < edge < cell.right for cell in row[1])):
        stretch = list(group)
        left = [(at, own) for at, cells in stretch if (own := [cell for cell in cells if cell.left < edge])]
        right = [(at, own) for at, cells in stretch if (own := [cell for cell in cells if cell.left >= edge])]
        halves = left and right and not crosses and any(len(cells[0].text) >= _LEAST_LABEL for _, cells in right)
        parts += [left, right] if halves else [stretch]
    return parts


def _right_list(rows: list[list[Cell]]) -> float | None:
    """Where a second list begins: its labels all stand beyond the prices of the first."""
    priced = [pair for cells in rows if len(cells) > 1 for pair in _priced(cells)]
    first = min((price.right for _, price in priced), default=0)
    beyond = [label for label, _ in priced if label.left >= first and charge_key(label.text)]
    if len(beyond) < _LEAST_CHARGES:
        return None
    start = min(label.left for label in beyond)
    before = [price.right for label, price in priced if price.right <= start and charge_key(label.text)]
    return (max(before) + start) / 2 if len(before) >= _LEAST_CHARGES else None


def _priced(cells: list[Cell]) -> Iterator[tuple[Cell, Cell]]:
    """Each label that has one price, with that price. A bill has several to a label."""
    starts = [at for at, cell in enumerate(cells) if len(cell.text) >= _LEAST_LABEL and cell.text[0].isalpha()]
    for start, end in zip(starts, [*starts[1:], len(cells)], strict=False):
        if 1 < end - start <= 3:
            prices = [cell for cell in cells[start + 1 : end] if _PRICE.search(cell.text)]
            if len(prices) == 1:
                yield cells[start], prices[0]
