"""The tables of a web page that was saved under a workbook's name, as report servers do."""

import re
from dataclasses import dataclass, field, replace
from html.parser import HTMLParser

from ...model import limits
from ...model.figure import Source
from ..marks import Mark, Span, as_seen, marks_of_colours
from ..rows import Cell, Reading, Row, clean

_SHEET = "Sheet1"
_BLOCKS = frozenset(("tr", "p", "div", "br", "li", "table", "caption", "h1", "h2", "h3", "h4", "h5", "h6"))
_EMPTY = frozenset(("br", "col", "hr", "img", "input", "link", "meta"))
_BY_TAG = dict.fromkeys(("del", "s", "strike"), Mark.STRUCK) | {"ins": Mark.INSERTED}
_BY_TAG |= dict.fromkeys(("script", "style", "title", "sup", "xml"), Mark.UNSEEN)
_CLASS_RULE = re.compile(r"\.([\w-]+)\s*\{([^}]*)\}")
_COLOUR = re.compile(r"(?<![\w-])(color|background(?:-color)?)\s*:\s*(#?\w+)")
_NAMED = {"red": "ff0000", "white": "ffffff", "black": "000000"}
_RGB = re.compile(r"#(?:[0-9a-f]{3}){1,2}")
_AMOUNT = re.compile(r"[-($ ]*\d[\d,]*[.,]\d+[)% ]*")


def read_web_page(text: str) -> Reading | None:
    """None if it has no figures, as a site's error page has none."""
    parser = _Parser({name: rule.lower() for name, rule in _CLASS_RULE.findall(text)})
    parser.feed(text)
    parser.end_row()
    return Reading(parser.rows) if any(_AMOUNT.fullmatch(c.text) for row in parser.rows for c in row.cells) else None


@dataclass(frozen=True, slots=True)
class _Look:
    tag: str = ""
    marks: Mark = Mark.NONE
    ink: str | None = None
    ground: str | None = None


@dataclass(slots=True)
class _Open:
    width: int = 1
    spans: list[Span] = field(default_factory=list)


class _Parser(HTMLParser):
    def __init__(self, classes: dict[str, str]) -> None:
        super().__init__()
        self.rows: list[Row] = []
        self._classes, self._looks, self._cells = classes, [_Look()], list[_Open]()
        self._count = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {name: value or "" for name, value in attrs}
        if tag in ("td", "th", "tr"):  # Their end tags may be left out.
            self._close(("td", "th", "tr") if tag == "tr" else ("td", "th"), within="table")
        self._break(tag)
        if tag in ("td", "th"):
            self._cells.append(_Open(int(span) if (span := given.get("colspan", "")).isdecimal() else 1))
        if tag not in _EMPTY:
            self._looks.append(self._look(tag, given))

    def handle_endtag(self, tag: str) -> None:
        self._close((tag,))
        self._break(tag)

    def handle_data(self, data: str) -> None:
        look = self._looks[-1]
        if not self._cells and data.strip():
            self._cells.append(_Open())
        if self._cells:
            self._cells[-1].spans.append(Span(data, look.marks | marks_of_colours(look.ink, look.ground, Mark.UNSEEN)))

    def end_row(self) -> None:
        cells, column, number = [], 0, len(self.rows) + 1
        for cell in self._cells:
            text, marks = as_seen(cell.spans)
            if text := clean(text):
                cells.append(Cell(text, column, column + cell.width, Source(None, number, _SHEET), marks=marks))
            column += cell.width
        self.rows += [Row(cells, cells[0].source, grid=True)] if cells else []
        self._cells, self._count = [], self._count + len(cells)
        limits.within(self._count, limits.MOST_CELLS, "cells")

    def _break(self, tag: str) -> None:
        if tag in ("tr", "table") or (tag in _BLOCKS and not any(look.tag in ("td", "th") for look in self._looks)):
            self.end_row()
        elif tag in _BLOCKS:
            self.handle_data(" ")

    def _close(self, tags: tuple[str, ...], within: str = "") -> None:
        for at in range(len(self._looks) - 1, 0, -1):
            if self._looks[at].tag == within:
                return
            if self._looks[at].tag in tags:
                del self._looks[at:]
                if not within:
                    return

    def _look(self, tag: str, given: dict[str, str]) -> _Look:
        rules = [self._classes.get(name, "") for name in given.get("class", "").split()]
        rules += [f"color:{given.get('color')}", f"background:{given.get('bgcolor')}", given.get("style", "")]
        style, outer = ";".join(rules).lower().replace(" ", ""), self._looks[-1]
        marks = outer.marks | _BY_TAG.get(tag, Mark.NONE) | (Mark.STRUCK if "line-through" in style else Mark.NONE)
        if "display:none" in style or "visibility:hidden" in style or "hidden" in given:
            marks |= {"tr": Mark.HIDDEN_ROW, "td": Mark.HIDDEN_CELL}.get(tag, Mark.UNSEEN)
        look = replace(outer, tag=tag, marks=marks)
        for name, colour in (pair for pair in _COLOUR.findall(style) if pair[1] != "none"):
            digits = colour[1:] if _RGB.fullmatch(colour) else _NAMED.get(colour, "008080")
            digits = digits if len(digits) == 6 else "".join(2 * digit for digit in digits)
            look = replace(look, ink=digits) if name == "color" else replace(look, ground=digits)
        return look
