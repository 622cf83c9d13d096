"""One spelling for the figures of every format: no leaders, no spaces among digits, and a decimal point."""

import re
from itertools import groupby

from ..marks import UNNAMED
from ..rows import Cell, Row

_LEADERS = re.compile(r" ?(?:(?:[.·] ?){4,}|_{4,}) ?")
_SPACED = re.compile(r"(?<!\S)(?:[-($] )*(?:[\d,] )*\d \. (?:\d )*\d(?: [)%])*(?!\S)")  # ( 1 . 2 6 )
_UNNAMED_SIGN = re.compile(rf"(?<!\S){UNNAMED} (?=[$(]?\d)")
_COMMA_NUMBER = r"[-+(]?\$? ?[-(]?(?:\d{1,3}(?:[ .]\d{3})+|\d+)(?:,\d+)?(?: ?[)%$¢])*"  # 1 234,56 $
_COMMA_FIGURE = re.compile(rf"(?:^|(?<=\$ )|(?<=/kW )|(?<=/kWh )|(?<=/kVA )){_COMMA_NUMBER}$")
_SURE_COMMA = re.compile(r",(?<=\d,)(?:(?:\d\d|\d{4,})(?!\d)|\d ?%|(?<=0,)(?<![\d,]0,)\d)")
"""42,81 | 0,0041 | 0,125, but not 1,234. It begins with the comma, which is quick to look for."""
_SURE_POINT = re.compile(r"(?<![\d.,])(?:[\d,]*\.(?:\d\d?|\d{4,})|0\.\d+)[ )%]*$")
_TRAILING_DOLLAR = re.compile(r"(?<=[\d)]) ?\$")
_DAMAGE = re.compile(rf"\.\.\.\.|\. \. \.|____|····|\.(?<=\d \.) \d|{UNNAMED}")


def in_one_notation(rows: list[Row]) -> list[Row]:
    for row in rows if _DAMAGE.search("\n".join([row.text for row in rows])) else ():
        if _DAMAGE.search(row.text):
            row.rewrite(_mended(row.cells))
    for _, group in groupby(rows, lambda row: (row.source.page, row.source.sheet)):
        if _has_decimal_commas(part := list(group)):
            for row in part:
                row.rewrite([cell if cell.stored is not None else _with_point(cell) for cell in row.cells])
    return [row for row in rows if row.cells]


def _mended(cells: list[Cell]) -> list[Cell]:
    """An unnamed glyph before a figure may be its sign, so the two are kept together."""
    mended: list[Cell] = []
    for cell in cells:
        text = _SPACED.sub(lambda found: found[0].replace(" ", ""), _LEADERS.sub(" ", cell.text)).strip()
        if mended and mended[-1].text == UNNAMED and text.lstrip("$(")[:1].isdigit():
            text = mended.pop().text + text
        if text:
            mended.append(cell._replace(text=_UNNAMED_SIGN.sub(UNNAMED, text)))
    return mended


def _has_decimal_commas(rows: list[Row]) -> bool:
    """As a program set up for French writes them. The figures that can be read only one way decide for the rest."""
    if not _SURE_COMMA.search("\n".join([row.text for row in rows])):
        return False
    typed = [cell.text for row in rows for cell in row.cells if cell.stored is None]
    commas = sum(bool((found := _COMMA_FIGURE.search(text)) and _SURE_COMMA.search(found[0])) for text in typed)
    return commas > max(1, sum(bool(_SURE_POINT.search(text)) for text in typed))


def _with_point(cell: Cell) -> Cell:
    def respelled(found: re.Match[str]) -> str:
        if _SURE_POINT.search(found[0]):
            return found[0]
        return _TRAILING_DOLLAR.sub("", found[0]).replace(" ", "").replace(".", "").replace(",", ".")

    return cell._replace(text=_COMMA_FIGURE.sub(respelled, cell.text))
