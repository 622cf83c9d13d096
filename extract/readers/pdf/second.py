"""A second reading of a page, by pdfplumber's own words and ruled tables. It shares no letters with the first.

It is told only which letters no one can see, so that it neither disputes nor quotes them.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pypdfium2 as pdfium

from ....model.figure import Box, Figure, Source
from .annotations import open_page
from .drawing import outlines_on
from .letters import WORD_GAP, Frame, Numbers, quarter_turns
from .rules import Rules, rules_among
from .seen import SeenPage, has_hidden_layers

if TYPE_CHECKING:
    from pdfplumber.page import Page

    from .plumbing import Plumbed

_NUMBER = re.compile(r"\d(?:[\d,]*\d)?(?:\.\d+)?|\.\d+")  # without the comma that may follow it in a sentence
_MINUS = re.compile(r"[-‐‑‒–—−(]")
_NEGATIVE = re.compile(rf"\$?{_MINUS.pattern}\$?([\d,.]+)\)?%?$")
_SAME_ROW = 0.6
"""Of a word's height."""


class Word(NamedTuple):
    text: str
    box: Box
    size: float

    def is_in(self, box: Box, margin: float = 0) -> bool:
        left, top, right, bottom = self.box
        return box[1] <= (top + bottom) / 2 <= box[3] and left < box[2] + margin and right > box[0] - margin


@dataclass
class SecondPage:
    words: list[Word]
    tables: list[list[list[Box]]]
    """The cells of each row of each ruled table."""

    def words_in(self, box: Box) -> list[Word]:
        level = np.flatnonzero((box[1] <= self._middles) & (self._middles <= box[3])).tolist()
        return [self.words[at] for at in level if self.words[at].is_in(box)]

    def ruled_row(self, word: Word) -> list[Box] | None:
        middle = (word.box[1] + word.box[3]) / 2
        level = (row for row, top, bottom in self._rows if top <= middle <= bottom)
        return next((row for row in level if any(map(word.is_in, row))), None)

    @cached_property
    def _middles(self) -> Numbers:
        return np.array([(word.box[1] + word.box[3]) / 2 for word in self.words])

    @cached_property
    def _rows(self) -> list[tuple[list[Box], float, float]]:
        rows = (row for table in self.tables for row in table if row)
        return [(row, min(cell[1] for cell in row), max(cell[3] for cell in row)) for row in rows]


@dataclass
class SecondReading:
    content: bytes
    taken: set[tuple[int | None, int | None]] = field(default_factory=set)
    """The page and line of each row for which this reading has replaced the first."""
    _pages: dict[int, SecondPage] = field(default_factory=dict)

    def page(self, number: int) -> SecondPage:
        if number not in self._pages:
            try:
                with pdfium.PdfDocument(self.content) as document:
                    seen = SeenPage.of(open_page(document, number - 1), self._is_layered)
                    withheld, is_plain = (seen.withheld(), seen.is_plain) if seen else ([], True)
                self._pages[number] = _read(self._document.page(number), withheld, is_plain)
            except Exception:  # pdfminer raises anything at all on damage that PDFium has passed over.
                self._pages[number] = SecondPage([], [])
        return self._pages[number]

    def rules(self, number: int) -> Rules:
        """As PDFium sees them, which takes a small part of the time that `page` does."""
        try:
            with closing(self._drawings[number - 1]) as page:
                return rules_among(outlines_on(page, Frame(page.get_bbox(), page.get_rotation() // 90)))
        except pdfium.PdfiumError:
            return rules_among(np.empty((0, 4)))

    @cached_property
    def _drawings(self) -> pdfium.PdfDocument:
        return pdfium.PdfDocument(self.content)

    @cached_property
    def _is_layered(self) -> bool:
        return has_hidden_layers(self.content)

    @cached_property
    def _document(self) -> "Plumbed":
        from .plumbing import Plumbed

        return Plumbed(self.content)

    def differs(self, figures: Sequence[Figure]) -> str | None:
        """How its reading of these figures, or of the rows that they share, is not the first's."""
        rows: dict[Source, list[Figure]] = defaultdict(list)
        for figure in figures:
            if _NUMBER.search(figure.text):
                rows[Source(*figure.source[:2])].append(figure)
        return next(filter(None, (self._row_differs(row, own) for row, own in rows.items())), None)

    def _row_differs(self, row: Source, figures: list[Figure]) -> str | None:
        if row[:2] in self.taken:
            return f"the two readings of {row} differ, and this is pdfplumber's"
        page, found = self.page(row.page or 0), []
        for figure in figures:
            words = page.words_in(figure.source.box) if figure.source.box else []
            if (word := _word_for(figure, words)) is None:
                seen = " ".join(each.text for each in words)[:40]
                return f"pdfplumber reads {f'{seen}' if seen else 'nothing'} for {figure.text} at {row}"
            found.append(word)
        ruled = [page.ruled_row(word) for word in found]
        level = max(word.box[3] for word in found) - min(word.box[3] for word in found) < _SAME_ROW * found[0].size
        together = all(each is ruled[0] for each in ruled) if all(ruled) else level
        return None if together else f"pdfplumber puts the figures of {row} in different rows"


def _word_for(figure: Figure, words: list[Word]) -> Word | None:
    """The word that ends this figure. A space may stand within an amount, and its sign may stand apart."""
    digits = _NUMBER.findall(figure.text.replace(" ", ""))[-1]
    for at, word in enumerate(words):
        texts = (word.text, words[at - 1].text + word.text if at else "")
        if any(digits in _NUMBER.findall(text) for text in texts):
            is_negative = (signed := _NEGATIVE.match(word.text)) and signed[1] == digits
            if not is_negative or figure.value <= 0 or _MINUS.search(figure.text):
                return word
    return None


def _read(page: "Page", withheld: list[tuple[str, float, float]], is_plain: bool) -> SecondPage:
    """A page with marks gives no tables, since their rows would come without them."""
    from pdfplumber.utils import extract_words

    left, top, right, bottom = map(float, page.cropbox)
    directions: dict[int, list[dict[str, Any]]] = defaultdict(list)
    for char in _once(page.chars):
        if (turns := quarter_turns(*char["matrix"][:2])) is not None:
            directions[turns].append(char)
    frames = {turns: Frame((left, -bottom, right, -top), turns) for turns in directions}
    words: list[Word] = []
    main = max(directions, key=lambda turns: len(directions[turns]), default=1)
    for turns, chars in directions.items():
        boxes = _turned(frames[turns], [(each["x0"], each["top"], each["x1"], each["bottom"]) for each in chars])
        upright = [_upright(char["text"], box) for char, box in zip(chars, boxes, strict=True)]
        upright = _without(upright, withheld) if turns == main else upright
        found = extract_words(upright, x_tolerance_ratio=WORD_GAP, use_text_flow=True, extra_attrs=["size"])
        words += [
            Word(each["text"], (each["x0"], each["top"], each["x1"], each["bottom"]), each["size"]) for each in found
        ]
    ruled = page.find_tables() if main == 0 and is_plain else []
    tables = [[_turned(frames[0], list(filter(None, row.cells))) for row in table.rows] for table in ruled]
    page.close()
    return SecondPage(words, tables)


def _without(chars: list[dict[str, Any]], withheld: list[tuple[str, float, float]]) -> list[dict[str, Any]]:
    """The first of each letter at each place. A correction may have put the same letter there again."""
    alike = defaultdict(list)
    for char in chars if withheld else ():
        alike[char["text"]].append(char)
    gone = set()
    for letter, x, y in withheld:
        at = (char for char in alike[letter] if char["x0"] <= x <= char["x1"] and char["top"] <= y <= char["bottom"])
        gone.add(next((id(char) for char in at if id(char) not in gone), None))
    return [char for char in chars if id(char) not in gone]


def _once(chars: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Bold may be made by printing twice. pdfplumber's own search for it is slow, so it is run only on a sign of it."""
    from pdfplumber.utils import dedupe_chars

    places = {(char["text"], round(char["x0"]), round(char["top"])) for char in chars}
    return chars if len(places) == len(chars) else dedupe_chars(chars)


def _turned(frame: Frame, boxes: Sequence[Sequence[float]]) -> list[Box]:
    """pdfplumber counts downwards."""
    edges = frame.edges(np.array(boxes, float).reshape(-1, 4) * (1, -1, 1, -1))
    return list(zip(*(edge.tolist() for edge in edges), strict=True))


def _upright(text: str, box: Box) -> dict[str, Any]:
    left, top, right, bottom = box
    edges = {"x0": left, "top": top, "x1": right, "bottom": bottom, "doctop": top}
    return edges | {"text": text, "upright": True, "size": max(1, round(bottom - top))}
