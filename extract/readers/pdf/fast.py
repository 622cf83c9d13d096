"""A page's runs from PDFium, which is some twenty times as fast as pdfplumber."""

import ctypes
import math
import re
from collections import deque
from functools import lru_cache
from itertools import repeat
from typing import Any

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw
from numpy.typing import NDArray

from .letters import Frame, Letters, Numbers, Run, quarter_turns, runs_of

_BLANK = (0xA0, 0x2002, 0x2003, 0x2007, 0x2009, 0x202F)
_LINE_END_HYPHENS = ("\x02", "\ufffe")
_FIGURE = re.compile(r"[0-9](?:[.,][0-9]|\W*$)")  # 0.25 | a number at the end of a line
_LEAST_PROSE_LETTERS = 50
_WIDEST_PROSE_LETTER = 0.54
"""In ems, on average. A line any wider has a gap in it."""


def _unchecked(function: Any) -> Any:
    """ctypes spends three times as long on checking these calls' arguments as PDFium does on answering them."""
    return ctypes.PYFUNCTYPE(ctypes.c_int)(ctypes.cast(function, ctypes.c_void_p).value or 0)


_get_box, _get_matrix = _unchecked(raw.FPDFText_GetLooseCharBox), _unchecked(raw.FPDFText_GetMatrix)
_get_origin = _unchecked(raw.FPDFText_GetCharOrigin)


@lru_cache(maxsize=4)
def _box_buffer(count: int) -> tuple[Numbers, list[Any]]:
    boxes = np.zeros((count, 4), np.float32)
    memory = ctypes.c_char.from_buffer(boxes.data)
    return boxes, [ctypes.byref(memory, at * boxes.strides[0]) for at in range(count)]


class TextLayer:
    """The text of one page. A letter's place in `text` is its index in PDFium."""

    def __init__(self, page: pdfium.PdfPage) -> None:
        self._page, self._layer = page, page.get_textpage()
        self._handle = ctypes.cast(self._layer.raw, ctypes.c_void_p)
        self._count = max(self._layer.count_chars(), 0)
        buffer = (ctypes.c_ushort * (2 * self._count + 1))()
        size = raw.FPDFText_GetText(self._layer.raw, 0, self._count, buffer) if self._count else 1
        self.text = bytes(buffer)[: 2 * max(size - 1, 0)].decode("utf-16-le", "replace")
        if len(self.text) != self._count:  # PDFium leaves out of its text the letters that it cannot name.
            codes = (raw.FPDFText_GetUnicode(self._layer.raw, at) for at in range(self._count))
            self.text = "".join(
                chr(code) if 0 < code < 0xD800 or 0xE000 <= code < 0xFFFF else "\ufffd" for code in codes
            )
        for hyphen in _LINE_END_HYPHENS:
            self.text = self.text.replace(hyphen, "-")

    @property
    def invisible(self) -> bool:
        """A scanner's own OCR lays unseen text over its picture."""
        drawn = raw.FPDFText_GetTextObject(self._layer.raw, self._middle)
        return bool(drawn) and raw.FPDFTextObj_GetTextRenderMode(drawn) == raw.FPDF_TEXTRENDERMODE_INVISIBLE

    @property
    def _middle(self) -> int:
        return max(len(self.text[: self._count // 2].rstrip()) - 1, 0)

    @property
    def turns(self) -> int | None:
        """The direction of the text, before the page's own rotation."""
        return self._styles([self._middle])[0][3] if self.text.strip() else None

    def runs(self) -> list[Run] | None:
        """None where the text runs in several directions, or its fonts give no sizes."""
        if (turns := self.turns) is None:
            return None
        frame = Frame(self._page.get_bbox(), turns)
        codes = np.frombuffer(self.text.encode("utf-32-le"), "<u4")
        inked = codes > ord(" ")
        if not self.text.isascii():
            inked &= ~np.isin(codes, _BLANK, kind="table")
        prose = self._prose(frame)
        for start, end in prose:
            inked[start:end] = False
        letters = self._letters(frame, codes, inked)
        return None if letters is None else [*prose.values(), *runs_of(letters)]

    def _prose(self, frame: Frame) -> dict[tuple[int, int], Run]:
        """A line of a paragraph is taken from the plain text, and placed by its two ends alone."""
        spans, start = [], 0
        for line in self.text.split("\r\n"):
            if len(line) >= _LEAST_PROSE_LETTERS and _is_sentence(line):
                spans.append((start + len(line) - len(line.lstrip()), start + len(line.rstrip())))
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

    def _letters(self, frame: Frame, codes: NDArray[np.uint32], inked: NDArray[np.bool_]) -> Letters | None:
        places = np.flatnonzero(inked)
        left, top, right, bottom = frame.edges(self._boxes(places.tolist()))
        # Letters of one font on one line have boxes of much the same height, so only the first is asked its style.
        restyled = np.ones(len(places), bool)
        restyled[1:] = np.abs(top[1:] - top[:-1]) + np.abs(bottom[1:] - bottom[:-1]) > 0.15 * (bottom - top)[1:]
        styles = self._styles(places[restyled].tolist())
        if any(turns != frame.turns or size < 1.01 for _, _, size, turns in styles):
            return None
        _share_ligatures(left, right, restyled)
        x, y, size, _ = np.array(styles).reshape(-1, 4)[np.cumsum(restyled) - 1].T
        return Letters(codes[places], ~inked[places - 1], left, right, frame.point(x, y)[1], size)

    def _boxes(self, places: list[int]) -> Numbers:
        boxes, pointers = _box_buffer(max(4096, 1 << len(places).bit_length()))
        deque(map(_get_box, repeat(self._handle), places, pointers), maxlen=0)
        return boxes[: len(places)].astype(np.float64)

    def _styles(self, places: list[int]) -> list[tuple[Any, Any, float, int | None]]:
        """Each letter's origin, size and direction."""
        matrix, x, y = (ctypes.c_float * 6)(), ctypes.c_double(), ctypes.c_double()
        to_x, to_y, layer = ctypes.byref(x), ctypes.byref(y), self._layer.raw
        styles = []
        for at in places:
            _get_matrix(self._handle, at, matrix)
            _get_origin(self._handle, at, to_x, to_y)
            a, b, c, d = matrix[:4]
            size = abs(raw.FPDFText_GetFontSize(layer, at) * (a * d - b * c)) / (math.hypot(a, b) or 1)
            styles.append((x.value, y.value, size, 0 if b == 0 and a > 0 else quarter_turns(a, b)))
        return styles


def _share_ligatures(left: Numbers, right: Numbers, restyled: NDArray[np.bool_]) -> None:
    """PDFium gives each letter of "ffi" the box of all three. Give each a part of it."""
    shared = np.flatnonzero((left[1:] == left[:-1]) & (right[1:] == right[:-1]) & ~restyled[1:])
    for at in shared.tolist():
        right[at] = left[at + 1] = (left[at] + right[at]) / 2


def _is_sentence(line: str) -> bool:
    """Mostly words in lower case, and no figure that could be a cell's."""
    words = line.split()
    if len(words) < 8 or "$" in line or "%" in line or words[0][0].isdigit():
        return False
    return 2 * sum(map(str.islower, words)) > len(words) and not _FIGURE.search(line)
