"""A page's runs from PDFium, which is some twenty times as fast as pdfplumber."""

import ctypes
import math
import re
from functools import cached_property
from itertools import repeat
from typing import Any

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw
from numpy.typing import NDArray

from ...marks import UNNAMED, Mark
from .calls import answers, handle_of, records, unchecked
from .letters import Frame, Letters, Numbers, Run, quarter_turns, runs_of

_BLANK = (0xA0, 0x2002, 0x2003, 0x2007, 0x2009, 0x202F)
_IS_INKED = np.array([letter not in "\0\t\n\r " for letter in map(chr, range(ord("!") + 1))])
"""By code, the last for all above. A font with no names for its glyphs gives their numbers, the low ones too."""
_LINE_END_HYPHEN = re.compile(r"[\x02\ufffe](?<![\d ]\x02)")
_FIGURE = re.compile(r"[0-9](?:[.,][0-9]|\W*$)")  # 0.25 | a number at the end of a line
_MARGIN = re.compile(r"\s*(?:[1-9][0-9]? +)?")  # with the line's number, which is then read letter by letter
_LEAST_PROSE_LETTERS = 50
_WIDEST_PROSE_LETTER = 0.54
"""In ems, on average. A line any wider has a gap in it."""
# The glyphs that touch a figure: any before it but a usual sign, and a space after it.
_BESIDE_FIGURE = re.compile(r"[^\d\r\n$(.,-](?=\$?[.,]?\d)|(?<=[\d.,]\d) |(?<=\d[.,]) ")
_NEAR_DIGIT = re.compile(r"\d(?:.{0,8}\d)*", re.S)
_BETWEEN_WORDS = re.compile(r"(?<=[a-z]) (?=[A-Za-z])")

_get_box, _get_ink = unchecked(raw.FPDFText_GetLooseCharBox), unchecked(raw.FPDFText_GetCharBox)
_get_matrix, _get_origin = unchecked(raw.FPDFText_GetMatrix), unchecked(raw.FPDFText_GetCharOrigin)
_get_size = unchecked(raw.FPDFText_GetFontSize, ctypes.c_double)
_get_owner = unchecked(raw.FPDFText_GetTextObject, ctypes.c_void_p)


class TextLayer:
    """The text of one page. A letter's place in `text` is its index in PDFium."""

    def __init__(self, page: pdfium.PdfPage) -> None:
        self._page, self._layer = page, page.get_textpage()
        self._handle = handle_of(self._layer)
        self._count = max(self._layer.count_chars(), 0)
        buffer = (ctypes.c_ushort * (2 << self._count.bit_length()))()  # Each length is a type, and slow to make.
        size = raw.FPDFText_GetText(self._layer.raw, 0, self._count, buffer) if self._count else 1
        self.text = bytes(buffer)[: 2 * max(size - 1, 0)].decode("utf-16-le", "replace")
        if len(self.text) != self._count:  # PDFium leaves out of its text the letters that it cannot name.
            codes = (raw.FPDFText_GetUnicode(self._layer.raw, at) for at in range(self._count))
            self.text = "".join(
                chr(code) if 0 < code < 0xD800 or 0xE000 <= code < 0xFFFF else UNNAMED for code in codes
            )
        self.text = _LINE_END_HYPHEN.sub("-", self.text)

    @cached_property
    def turns(self) -> int | None:
        """The direction of most of the text, before the page's own rotation."""
        ends = (len(self.text[: self._count * sixths // 6].rstrip()) - 1 for sixths in (3, 2, 4, 1, 5, 6))
        found = [style[3] for style in self._styles([end for end in ends if end >= 0]) if style[3] is not None]
        return max(found, key=found.count, default=None)

    def drawn_by(self, objects: dict[Any, int]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """The places of the letters that these objects draw, each with its object's number. They go by address."""
        places = [at for at, letter in enumerate(self.text) if not letter.isspace()]
        owners = np.array([*map(objects.get, map(_get_owner, repeat(self._handle), places), repeat(-1))], np.intp)
        return np.array(places, np.intp)[owners >= 0], owners[owners >= 0]

    def ink_boxes(self, places: list[int]) -> Numbers:
        """Two opposite corners of what each glyph draws."""
        return answers(_get_ink, len(places), [repeat(self._handle), places], 4, np.float64)[:, (0, 2, 1, 3)]

    def _boxes(self, places: list[int]) -> Numbers:
        return records(_get_box, len(places), [repeat(self._handle), places], 4)

    def baselines(self, places: list[int], frame: Frame) -> tuple[Numbers, Numbers]:
        """With the sizes. A letter that runs another way has none."""
        styles = np.array([(x, y, size * (turns == frame.turns)) for x, y, size, turns in self._styles(places)])
        return frame.point(styles[:, 0], styles[:, 1])[1], styles[:, 2]

    def name_by_shape(self, frame: Frame) -> bool:
        """A font may give a glyph another's name. A bar before a figure is a minus, and a space that has ink is none.

        Gives whether any was renamed.
        """
        near = (each.span() for each in _NEAR_DIGIT.finditer(self.text))  # Prose is mostly far from any.
        places = [
            found.start() for start, end in near for found in _BESIDE_FIGURE.finditer(self.text, start - 3, end + 2)
        ]
        if not places:
            return False
        left, top, right, bottom = frame.edges(self.ink_boxes(places))
        spaces = np.array([self.text[place].isspace() for place in places], bool)
        inked = bottom - top > 0.1
        flat = inked & (right - left > 2.5 * (bottom - top))
        if not (flat | (spaces & inked)).any():
            return False
        plain = [found.start() for found in _BETWEEN_WORDS.finditer(self.text)][:50]
        _, tops, _, bottoms = frame.edges(self.ink_boxes(plain))
        odd = flat | (spaces & inked & ~(bottoms - tops > 0.1).any())
        letters, chosen = list(self.text), np.flatnonzero(odd).tolist()
        baselines, sizes = self.baselines([places[at] for at in chosen], frame) if chosen else ((), ())
        for at, baseline, size in zip(chosen, baselines, sizes, strict=True):
            is_bar = flat[at] and 0.1 * size < baseline - bottom[at] < 0.5 * size
            if is_bar or (spaces[at] and bottom[at] - top[at] > 0.3 * size):
                letters[places[at]] = "-" if is_bar else UNNAMED
        before, self.text = self.text, "".join(letters)
        return any(before[places[at]] not in "‐‑‒–—―−" and before[places[at]] != letters[places[at]] for at in chosen)

    def runs(self, frame: Frame, marks: NDArray[np.uint16], insist: bool) -> list[list[Run]] | None:
        """Those of each direction, the main one first. None where the fonts give no sizes, unless we `insist`."""
        codes = np.frombuffer(self.text.encode("utf-32-le"), "<u4")
        inked = _IS_INKED.take(codes, mode="clip")
        if not self.text.isascii():
            inked &= ~np.isin(codes, _BLANK, kind="table")
        spaced = ~np.concatenate((inked[-1:], inked[:-1]))
        prose = self._prose(frame)
        if marks.any():
            inked &= marks & Mark.UNSEEN.value == 0
            prose = {span: run for span, run in prose.items() if not marks[slice(*span)].any()}
        for start, end in prose:
            inked[start:end] = False
        places = np.flatnonzero(inked)
        boxes = self._boxes(places.tolist())
        edges = frame.edges(boxes)
        x, y, size, turns, restyled = self._styled(places, edges)
        if not insist and (size < 1.01).any():
            return None

        def runs_in(own: Frame, chosen: Any) -> list[Run]:
            left, top, right, bottom = [edge[chosen] for edge in edges] if own is frame else own.edges(boxes[chosen])
            at, sizes, baseline = places[chosen], size[chosen], own.point(x[chosen], y[chosen])[1]
            _share_ligatures(left, right, restyled[chosen])
            sizes = np.where(sizes < 1.01, np.maximum(bottom - top, 1), sizes) if insist else sizes
            return runs_of(Letters(codes[at], spaced[at], left, right, baseline, sizes, marks[at]))

        if (level := turns == frame.turns).all():
            return [[*prose.values(), *runs_in(frame, slice(None))]]
        others = (frame._replace(turns=(frame.turns + step) % 4) for step in (1, 2, 3))
        turned = [runs_in(own, chosen) for own in others if (chosen := turns == own.turns).any()]
        return [[*prose.values(), *runs_in(frame, level)], *turned]

    def _prose(self, frame: Frame) -> dict[tuple[int, int], Run]:
        """A line of a paragraph is taken from the plain text, and placed by its two ends alone."""
        spans, start = [], 0
        for line in self.text.split("\r\n"):
            if len(line) >= _LEAST_PROSE_LETTERS and _is_sentence(words := _MARGIN.sub("", line, count=1)):
                spans.append((start + len(line) - len(words), start + len(line.rstrip())))
            start += len(line) + 2
        if not spans:
            return {}
        firsts = [start for start, _ in spans]
        edges = frame.edges(self._boxes(firsts + [end - 1 for _, end in spans]))
        left, _, right, bottom = (edge.tolist() for edge in edges)
        runs = {}
        for at, ((start, end), (x, y, size, turns)) in enumerate(zip(spans, self._styles(firsts), strict=True)):
            last = at + len(spans)
            level = turns == frame.turns and abs(bottom[at] - bottom[last]) < 0.1 * size
            if level and 0.3 < (right[last] - left[at]) / (size * (end - start)) < _WIDEST_PROSE_LETTER:
                text = " ".join(self.text[start:end].split())
                runs[start, end] = Run(float(frame.point(x, y)[1]), left[at], right[last], size, text)
        return runs

    def _styled(self, places: NDArray[np.intp], edges: tuple[Numbers, ...]) -> tuple[NDArray, ...]:
        """Letters of one font on one line have boxes of much the same height, so only the first is asked its style."""
        _, top, _, bottom = edges
        restyled = np.ones(len(places), bool)
        restyled[1:] = np.abs(top[1:] - top[:-1]) + np.abs(bottom[1:] - bottom[:-1]) > 0.15 * (bottom - top)[1:]
        styles = np.array(self._styles(places[restyled].tolist()), float).reshape(-1, 4)
        return *styles.T.take(np.cumsum(restyled) - 1, axis=1), restyled

    def _styles(self, places: list[int]) -> list[tuple[Any, Any, float, int | None]]:
        """Each letter's origin, size and direction."""
        matrix, x, y = (ctypes.c_float * 6)(), ctypes.c_double(), ctypes.c_double()
        to_x, to_y = ctypes.byref(x), ctypes.byref(y)
        styles = []
        for at in places:
            _get_matrix(self._handle, at, matrix)
            _get_origin(self._handle, at, to_x, to_y)
            a, b, c, d = matrix[:4]
            size = abs(_get_size(self._handle, at) * (a * d - b * c)) / (math.hypot(a, b) or 1)
            styles.append((x.value, y.value, size, 0 if b == 0 and a > 0 else quarter_turns(a, b)))
        return styles


def _share_ligatures(left: Numbers, right: Numbers, restyled: NDArray[np.bool_]) -> None:
    """PDFium gives each letter of "ffi" the box of all three. Give each a part of it."""
    shared = np.flatnonzero((left[1:] == left[:-1]) & (right[1:] == right[:-1]) & ~restyled[1:])
    for at in shared.tolist():
        right[at] = left[at + 1] = (left[at] + right[at]) / 2


def _is_sentence(line: str) -> bool:
    """Mostly words in lower case, and no figure that could be a cell's."""
    if "$" in line or "%" in line or len(words := line.split()) < 8 or words[0][0].isdigit():
        return False
    return 2 * sum(map(str.islower, words)) > len(words) and not _FIGURE.search(line)
